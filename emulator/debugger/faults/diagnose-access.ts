import type { Core } from '../../core/core';
import { hex } from '../../hex';
import { type Instruction, SP } from '../../isa/instruction';
import { onPrivateBus } from '../../memory/default-map';
import type { Diagnosis, Scene } from './scene';

/** A field or an element reached through a null pointer lies below this. */
const NULL_REACH = 0x400;
/** How far below RAM one large frame may plausibly take the stack. */
const LARGEST_FRAME = 1 << 20;
/** A frame pointer, or a pointer to a local variable, is usually this close above SP. */
const SMALL_FRAME = 128;

const isRam = ({ bus }: Core, address: number) => bus.windowAt(address)?.bank?.options.kind === 'ram';
const writes = (instruction: Instruction | undefined) => /^v?store/.test(instruction?.op ?? '');

export function mpuVerdict({ core: { cpu, mpu } }: Scene, address: number): string {
  const region = mpu.regionAt(address);
  const code = cpu.privileged ? 'privileged code' : 'unprivileged code';
  return region < 0 ? `no MPU region opens to ${code}` : `MPU region ${region} forbids to ${code}`;
}

/** `action` is such as "a write to", and `address` is on the stack. */
export function diagnoseStack(
  scene: Scene,
  action: string,
  address: number,
  byMpu: boolean,
  grows: boolean,
): Diagnosis {
  const rams = scene.core.bus.banks.map(({ options }) => options).filter(({ kind }) => kind === 'ram');
  const above = rams.find(({ base }) => address < base && base - address <= LARGEST_FRAME);
  const inRam = isRam(scene.core, address);
  const access = `${action} ${hex(address)}`;
  if (grows && byMpu && inRam) {
    return {
      kind: 'stack-overflow',
      what: `The stack overflowed: it needed ${access}, which ${mpuVerdict(scene, address)}`,
      cure: 'Look for runaway recursion or large local arrays, or give this stack more room in its MPU region.',
      address,
    };
  }
  if (grows && above && !inRam) {
    return {
      kind: 'stack-overflow',
      what: `The stack overflowed: it needed ${access}, below the start of ${above.name} at ${hex(above.base)}`,
      cure: 'Look for runaway recursion or large local arrays, or give the stack more room.',
      address,
    };
  }
  return {
    kind: 'bad-stack-pointer',
    what: `The stack pointer is wrong: it led to ${access}, ${byMpu ? `which ${mpuVerdict(scene, address)}` : 'where there is no RAM'}`,
    cure: "Check that the first word of the vector table lies in this board's RAM, and any code that sets MSP or PSP.",
    address,
  };
}

function isOnStack({ core, frame }: Scene, instruction: Instruction | undefined, address: number): boolean {
  const sp = frame.registers[SP] ?? 0;
  if (instruction?.rn === SP) return true;
  if (address < sp) return false;
  // With SP below RAM, anything between the two is in a frame. Above a good SP, only the MPU can be in the way.
  if (!isRam(core, sp)) return address - sp < LARGEST_FRAME;
  return address - sp < SMALL_FRAME && isRam(core, address);
}

/** A load or a store that the bus or the MPU refused. */
export function diagnoseAccess(scene: Scene): Diagnosis {
  const { core, memory, event, symbols } = scene;
  const { address = 0 } = event;
  const instruction = memory.instruction(event.pc);
  const action = writes(instruction) ? 'a write to' : 'a read of';
  const byMpu = event.cause === 'DACCVIOL';
  if (isOnStack(scene, instruction, address))
    return diagnoseStack(scene, action, address, byMpu, !byMpu || writes(instruction));

  const window = core.bus.windowAt(address);
  // The object at address 0 is the vector table, which is what a null pointer hits.
  const owner = symbols.containing(address);
  const variable = owner?.kind === 'object' && owner.address !== 0 ? ` (${symbols.describe(address)})` : '';
  const access = `${action} ${hex(address)}`;
  const finding = (kind: Diagnosis['kind'], what: string, cure: string) => ({ kind, what, cure, address });
  if (address < NULL_REACH && variable === '') {
    return finding(
      'null-pointer',
      `A null pointer was used for ${access}`,
      'Set the pointer before this use, or test it for NULL.',
    );
  }
  if (byMpu) {
    return finding(
      'mpu-violation',
      `The code tried ${access}${variable}, which ${mpuVerdict(scene, address)}`,
      "Correct the pointer, or the regions' bases, sizes and AP fields. PRIVDEFENA opens the rest to privileged code.",
    );
  }
  if (onPrivateBus(address) && (!core.cpu.privileged || instruction?.unprivileged)) {
    return finding(
      'unprivileged',
      `Unprivileged code tried ${access}, among the processor's own registers`,
      'Do this before setting CONTROL.nPRIV, or ask for it through an SVC.',
    );
  }
  if (window?.bank?.options.kind === 'flash' && writes(instruction)) {
    return finding(
      'write-to-flash',
      `The code tried ${access}${variable}, which is in flash`,
      'Constants and string literals cannot be changed: copy the data to RAM, or correct the pointer.',
    );
  }
  if (window) {
    return finding(
      'wild-pointer',
      `${window.name} refused ${access}`,
      "Check the register's address and the size of the access.",
    );
  }
  return finding(
    'wild-pointer',
    `A wild pointer was used for ${access}, where there is no memory or device`,
    'The pointer may be uninitialised, overwritten or indexed out of range. If the address is meant, check the board.',
  );
}
