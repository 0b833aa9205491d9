import { PROCESS_STACK } from '../../core/exceptions';
import { hex } from '../../hex';
import { disassembleInstruction } from '../../isa/disassembler';
import { type Instruction, SP } from '../../isa/instruction';
import { diagnoseAccess, diagnoseStack } from './diagnose-access';
import { diagnoseBranch } from './diagnose-branch';
import type { Diagnosis, Scene } from './scene';

const ALWAYS_ALIGNED = /Dual|Multiple|Exclusive|^v/;
/** UDF, which is how compilers trap. */
const isTrap = ({ size, bits }: Instruction) =>
  size === 2 ? bits >>> 8 === 0xde : (bits & 0xfff0_f000) >>> 0 === 0xf7f0_a000;

function diagnoseCoprocessor({ core, event, memory }: Scene): Diagnosis {
  if (!core.options.fpu) {
    const cure = 'Build with -mfloat-abi=soft, or choose a board with an FPU.';
    return { kind: 'no-coprocessor', what: 'An FP or coprocessor instruction ran on a core that has no FPU', cure };
  }
  const inTransition = (event.excReturn ?? event.interruptedSp) !== undefined;
  if (!inTransition && memory.instruction(event.pc)?.op === 'noCoprocessor') {
    const cure = 'Build with -mcpu=cortex-m4, and check that this is code and not data.';
    return { kind: 'no-coprocessor', what: 'The instruction is for a coprocessor that this core does not have', cure };
  }
  const user = inTransition ? 'An exception frame needed the FP registers' : 'An FP instruction ran';
  return {
    kind: 'fpu-disabled',
    what: `${user} while the FPU was not enabled${core.floatContext.isEnabled(true) ? ' for unprivileged code' : ''}`,
    cure: 'Enable it before any FP code, with SCB->CPACR |= 0xF << 20, then DSB and ISB.',
  };
}

function diagnoseUnaligned({ event: { pc, address = 0 }, memory }: Scene): Diagnosis {
  const instruction = memory.instruction(pc);
  const always = instruction !== undefined && ALWAYS_ALIGNED.test(instruction.op);
  const reason = always
    ? `${disassembleInstruction(instruction).mnemonic.toUpperCase()} never allows`
    : 'CCR.UNALIGN_TRP forbids';
  return {
    kind: 'unaligned',
    what: `The code made an unaligned access to ${hex(address)}, which ${reason}`,
    cure: always
      ? 'Align the data, or copy it with memcpy instead of casting a pointer to bytes or to a packed field.'
      : 'Align the data, build with -mno-unaligned-access, or clear UNALIGN_TRP.',
    address,
  };
}

function diagnoseReturn(scene: Scene): Diagnosis {
  const { event, frame, enteredWith } = scene;
  const { excReturn = 0 } = event;
  const returned = `The handler of ${scene.nameOf(frame.exception)} returned with EXC_RETURN ${hex(excReturn)}`;
  const changed = excReturn !== enteredWith;
  return {
    kind: 'bad-exc-return',
    what: changed
      ? `${returned}, which is not valid here: it was entered with ${hex(enteredWith)}`
      : `${returned}, which does not match the stacked xPSR or the active exceptions`,
    cure: changed
      ? 'Keep LR intact through the handler. In a context switch, check the value that is saved for each task.'
      : "Balance the handler's pushes and pops, and look for a write over its exception frame.",
    address: excReturn,
  };
}

function diagnoseUndefined({ event, memory, symbols }: Scene): Diagnosis {
  const instruction = memory.instruction(event.pc);
  const kind = 'undefined-instruction';
  if (instruction && isTrap(instruction)) {
    const cure = 'Compilers put one for __builtin_trap, and where they can prove a null pointer or a division by zero.';
    return { kind, what: 'The code reached a trap instruction, UDF', cure: `Look at this line. ${cure}` };
  }
  return {
    kind,
    what: `The instruction 0x${((instruction?.bits ?? 0) >>> 0).toString(16).toUpperCase()} is undefined on a Cortex-M4F`,
    cure: 'Build with -mcpu=cortex-m4 -mfpu=fpv4-sp-d16. If this is data, look for a wrong function pointer.',
    blamesCaller: symbols.all.length > 0 && symbols.containing(event.pc)?.kind !== 'function',
  };
}

/** What went wrong, in the programmer's terms. */
export function diagnose(scene: Scene): Diagnosis {
  const { core, event } = scene;
  const { cause, address = 0 } = event;
  switch (cause) {
    case 'DACCVIOL':
    case 'PRECISERR':
    case 'IMPRECISERR':
      return diagnoseAccess(scene);
    case 'MSTKERR':
    case 'STKERR':
      return diagnoseStack(scene, 'an exception frame at', core.cpu.r[SP] >>> 0, cause === 'MSTKERR', true);
    case 'MLSPERR':
    case 'LSPERR':
      return diagnoseStack(
        scene,
        'a lazy save of the FP registers at',
        core.scb.FPCAR.value >>> 0,
        cause === 'MLSPERR',
        true,
      );
    case 'MUNSTKERR':
    case 'UNSTKERR': {
      const frame = (event.excReturn ?? 0) & PROCESS_STACK ? core.cpu.psp : core.cpu.msp;
      return diagnoseStack(scene, 'an exception return through a frame at', frame >>> 0, cause === 'MUNSTKERR', false);
    }
    case 'INVSTATE':
      if (!core.cpu.thumb) return diagnoseBranch(scene);
      return {
        kind: 'bad-exc-return',
        what: 'An exception return restored ICI bits that do not fit the instruction',
        cure: 'When a handler changes the stacked PC, it must clear the IT and ICI bits of the stacked xPSR.',
      };
    case 'IACCVIOL':
    case 'IBUSERR':
      return diagnoseBranch(scene);
    case 'INVPC':
      return diagnoseReturn(scene);
    case 'NOCP':
      return diagnoseCoprocessor(scene);
    case 'UNALIGNED':
      return diagnoseUnaligned(scene);
    case 'UNDEFINSTR':
      return diagnoseUndefined(scene);
    case 'DIVBYZERO':
      return {
        kind: 'division-by-zero',
        what: 'An integer was divided by zero, which CCR.DIV_0_TRP forbids',
        cure: 'Test the divisor first. With DIV_0_TRP clear, the quotient is 0.',
      };
    case 'VECTTBL':
      return {
        kind: 'bad-vector-table',
        what: `A vector could not be read from ${hex(address)}`,
        cure: 'Point VTOR at the vector table. At reset, the table must be at address 0.',
        address,
      };
    case 'DEBUGEVT':
      return {
        kind: 'breakpoint',
        what: 'A BKPT instruction ran with no debugger attached',
        cure: 'Remove the BKPT, or find out which failed check led to it.',
      };
    case 'FORCED':
      return {
        kind: 'svc-blocked',
        what: 'An SVC ran while its handler could not preempt',
        cure: 'Do not use SVC with interrupts masked, or in a handler whose priority is as urgent as that of SVCall.',
      };
  }
}
