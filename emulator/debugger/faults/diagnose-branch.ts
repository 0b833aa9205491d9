import { hex } from '../../hex';
import { LR, SP } from '../../isa/instruction';
import { executableByDefault } from '../../memory/default-map';
import { Exception } from '../../system/exception-numbers';
import { isExcReturn, LR_AT_RESET } from '../unwind/unwinder';
import { mpuVerdict } from './diagnose-access';
import type { Diagnosis, Scene } from './scene';

const MARK_AS_THUMB = 'In assembly, put .thumb_func or .type NAME, %function before the label.';

export function noHandler(name: string, reason: string): Diagnosis {
  return {
    kind: 'no-handler',
    what: `${name} was taken, but has no handler: ${reason}`,
    cure: 'Define the handler under the name that the vector table uses (extern "C" in C++), or do not enable it.',
  };
}

function diagnoseVector(scene: Scene, exception: number, vector: number): Diagnosis {
  const { event, symbols } = scene;
  const name = scene.nameOf(exception);
  const isCode =
    vector !== 0 && (symbols.all.length === 0 || (symbols.at(event.pc) ?? { kind: 'object' }).kind !== 'object');
  if (event.cause === 'INVSTATE' && isCode) {
    return {
      kind: 'thumb-bit',
      what: `The vector of ${name}, ${hex(vector)}, lacks its Thumb bit`,
      cure: `A vector must be odd. ${MARK_AS_THUMB}`,
      address: vector,
    };
  }
  return {
    ...noHandler(name, `its vector is ${hex(vector)}`),
    cure: 'Put a handler in that entry of the vector table. Check that the table is long enough, and that VTOR points to it.',
    address: vector,
    blamesCaller: true,
  };
}

/** Whether a pop has just taken `target` from the stack, as far as the traces show. */
function cameFromStack({ memory, frame: { registers } }: Scene, target: number): boolean {
  const call = memory.callBefore(registers[LR] ?? 0);
  if (call?.op === 'blx' && registers[call.rm] === target) return false;
  // Zero is too common on a stack to be evidence against a tail call through a null pointer.
  if (target === 0 && registers.slice(0, 4).includes(0)) return false;
  return memory.word((registers[SP] ?? 0) - 4) === target;
}

/** The core has come to an address at which it cannot run. */
export function diagnoseBranch(scene: Scene): Diagnosis {
  const { core, event, frame, memory, symbols } = scene;
  const { pc, cause } = event;
  const address = pc + Number(core.cpu.thumb);
  const finding = (kind: Diagnosis['kind'], what: string, cure: string) => ({
    kind,
    what,
    cure,
    address,
    blamesCaller: true,
  });

  const hasBank = core.bus.windowAt(pc)?.bank !== undefined;
  if (cause === 'IACCVIOL' && hasBank && pc !== 0 && core.mpu.applies(core.executionPriority() < 0)) {
    const cure = 'Clear XN and allow reads in the region that holds this code, or correct the function pointer.';
    const what = `The code tried to run at ${hex(pc)}, which ${mpuVerdict(scene, pc)}`;
    return {
      kind: 'mpu-violation',
      what,
      cure,
      address: pc,
      blamesCaller: symbols.containing(pc)?.kind !== 'function',
    };
  }
  const exception = frame.exception || Exception.Reset;
  const untouchedLink = frame.exception === 0 ? LR_AT_RESET : scene.enteredWith;
  if (frame.registers[LR] === untouchedLink && memory.vector(exception) === address) {
    return diagnoseVector(scene, exception, address);
  }
  if (address === LR_AT_RESET && frame.exception === 0 && frame.registers[LR] === LR_AT_RESET) {
    return finding(
      'wild-pointer',
      'The reset handler returned, with nowhere to return to',
      'End it with an endless loop.',
    );
  }
  if (isExcReturn(address)) {
    return finding(
      'bad-exc-return',
      `The code branched to the EXC_RETURN value ${hex(address)} in a way that is no exception return`,
      'Only a handler can return so, and only by BX, POP, LDM or LDR.',
    );
  }
  if (cameFromStack(scene, address)) {
    return finding(
      'smashed-stack',
      `A function returned to ${hex(address)}, so its return address on the stack was overwritten`,
      'Look for a write past the end of a local array, in the function that made or took the last call.',
    );
  }
  if (pc === 0) {
    return finding(
      'null-pointer',
      `A null function pointer was called, which led to ${hex(pc)}`,
      'Set the pointer before this call, or test it for NULL.',
    );
  }
  if (cause === 'INVSTATE') {
    return finding(
      'thumb-bit',
      `The code branched to ${hex(address)}, which lacks the Thumb bit`,
      `The address of a function must be odd. ${MARK_AS_THUMB}`,
    );
  }
  return finding(
    'wild-pointer',
    `The code branched to ${hex(address)}, where ${hasBank || !executableByDefault(pc) ? 'code cannot run' : 'there is no memory'}`,
    'Check the function pointer: it may be uninitialised or overwritten.',
  );
}
