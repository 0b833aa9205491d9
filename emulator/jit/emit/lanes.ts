import { Status } from '../../core/cpu';
import type { Instruction } from '../../isa/instruction';
import type { Emitter } from '../emitter';
import { writeStatus } from '../flags';
import { type Code, i32x4, simd, ValueType } from '../wasm/code';

/** WebAssembly's opcodes, for lanes of one width. The unsigned form of each follows the signed one. */
const BYTES = { add: 0x6e, addSaturating: 0x6f, sub: 0x71, subSaturating: 0x72, differs: 0x24, atLeast: 0x2b };
const HALVES = { add: 0x8e, addSaturating: 0x8f, sub: 0x91, subSaturating: 0x92, differs: 0x2e, atLeast: 0x35 };
const [OR, PAIRS_OF_BYTES, PAIRS_OF_HALVES] = [0x50, 0x7d, 0x7f];

const operandsOf = (emitter: Emitter, { rn, rm }: Instruction) =>
  [rn, rm].map((register) => emitter.keep(i32x4.splat(emitter.get(register)), ValueType.v128));

/** A parallel addition or subtraction on the host's vector unit. Gives false for the kinds that it lacks. */
export function emitLanes(emitter: Emitter, instruction: Instruction): boolean {
  const { rd, lanes, laneResult, signed } = instruction;
  const adds = lanes === 'add8' || lanes === 'add16';
  if (laneResult === 'halve' || !(adds || lanes === 'sub8' || lanes === 'sub16')) return false;
  const op = lanes.endsWith('8') ? BYTES : HALVES;
  const [a, b] = operandsOf(emitter, instruction);
  const saturated = simd((adds ? op.addSaturating : op.subSaturating) + Number(!signed), a, b);
  const wrapped = simd(adds ? op.add : op.sub, a, b);
  emitter.set(rd, i32x4.firstLane(laneResult === 'wrap' ? wrapped : saturated));
  if (laneResult !== 'wrap') return true;
  const unsigned = adds ? simd(op.differs, saturated, wrapped) : simd(op.atLeast + 1, a, b);
  const greaterOrEqual = signed ? simd(op.atLeast, saturated, i32x4.splat(0)) : unsigned;
  emitter.body.emit(writeStatus(Status.greaterOrEqual, i32x4.firstLane(greaterOrEqual)));
  return true;
}

export function sumOfByteDifferences(emitter: Emitter, instruction: Instruction): Code {
  const [a, b] = operandsOf(emitter, instruction);
  const distances = simd(OR, simd(BYTES.subSaturating + 1, a, b), simd(BYTES.subSaturating + 1, b, a));
  return i32x4.firstLane(simd(PAIRS_OF_HALVES, simd(PAIRS_OF_BYTES, distances)));
}
