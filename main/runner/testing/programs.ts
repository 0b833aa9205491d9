import { littleEndianWords, writeElf } from '../../../emulator/firmware/testing/elf-writer';

/** Firmware of a few instructions, for tests that need no compiler. Each starts at `main`, at this address. */
export const mainAddress = 0x100;
const handlerAddress = 0x180;
const dataAddress = 0x200;

const globalFunction = 0x12;
const semihost = 0xbeab; // bkpt 0xab
const undefinedInstruction = 0xde00; // udf
const countInR0 = 0x3001; // adds r0, #1
const setR0 = (value: number) => 0x2000 | value; // movs r0, #value
const pointR1AtData = [0x2101, 0x0249]; // movs r1, #1; lsls r1, r1, #9

/** The body, then a branch back to its start. */
const forever = (...body: number[]) => [...body, 0xe000 | (-(body.length + 2) & 0x7ff)];

interface Extras {
  /** Serves every exception. By default it counts in R4 and returns. */
  handler?: number[];
  data?: number[];
  mainName?: string;
  /** Where the image is placed. It runs only at 0. */
  base?: number;
}

function program(code: number[], { handler = [0x3401, 0x4770], data = [0], mainName = 'main', base = 0 }: Extras = {}) {
  const bytesOf = (halfwords: number[]) => halfwords.flatMap((halfword) => [halfword & 0xff, halfword >> 8]);
  const vectors = [0x20001000, mainAddress | 1, ...Array<number>(62).fill(handlerAddress | 1)];
  return writeElf({
    segments: [
      { address: base, bytes: [...littleEndianWords(...vectors), ...bytesOf(code)] },
      { address: base + handlerAddress, bytes: bytesOf(handler) },
      { address: base + dataAddress, bytes: data },
    ],
    symbols: [
      { name: mainName, value: mainAddress | 1, size: 2 * code.length, info: globalFunction },
      { name: 'handler', value: handlerAddress | 1, size: 2 * handler.length, info: globalFunction },
    ],
  });
}

const text = (content: string) => [...new TextEncoder().encode(content), 0];
const printData = [...pointR1AtData, setR0(0x04), semihost];
const waitForInterrupt = 0xbf30;

export const programs = {
  counter: (extras?: Extras) => program(forever(countInR0), extras),
  /** Counts its wakings in R0. */
  sleeper: () => program(forever(waitForInterrupt, countInR0)),
  /** Sets PRIMASK. */
  masked: () => program([0xb672, ...forever(countInR0)]),
  /** Its handlers never return. */
  stuckHandlers: () => program(forever(countInR0), { handler: forever() }),
  exit: (status: number) =>
    program([...pointR1AtData, setR0(0x20), semihost], { data: littleEndianWords(0x20026, status) }),
  /** Counts in R0 the times that it has got past its BKPT. */
  breaking: () => program(forever(0xbe01, countInR0)),
  lockup: () => program([undefinedInstruction], { handler: [undefinedInstruction] }),
  print: (content: string, mainName?: string) =>
    program([...printData, ...forever(waitForInterrupt)], { data: text(content), mainName }),
  flood: () => program(forever(...printData), { data: text('All work and no play makes a long scrollback.\n') }),
  /** Reads characters through semihosting, and prints the one after each: b for a. */
  successor: () =>
    // push {r0}; mov r1, sp; ...; pop {r0}
    program(forever(setR0(0x07), semihost, countInR0, 0xb401, 0x4669, setR0(0x03), semihost, 0xbc01)),
  /** Enables the FPU in four instructions, then adds S0 to S1 for ever. */
  adder: () =>
    // ldmia r1, {r0, r1}; str r1, [r0]; vadd.f32 s1, s1, s0
    program([...pointR1AtData, 0xc903, 0x6001, ...forever(0xee70, 0x0a80)], {
      data: littleEndianWords(0xe000ed88, 0x00f00000),
    }),
};
