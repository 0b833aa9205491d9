import { type Dp, Stat, STICKY_FLAGS } from './dp';
import { type ScanRegister, Tap } from './tap';

const IDCODE = 0x4ba0_0477;
const Instruction = { ABORT: 0x8, DPACC: 0xa, APACC: 0xb, IDCODE: 0xe } as const;
const Address = { CTRL_STAT: 0x4, SELECT: 0x8 } as const;
/** Every access is over by the next scan, so the answer is never WAIT. */
const OK_OR_FAULT = 0b010;
const SCAN_LENGTH = 35;

/** The JTAG-DP (ADIv5, chapter 4). A scan asks for one access, and brings out what the one before it read. */
export function jtagDp(dp: Dp): Tap {
  let result = 0;
  const accessing = (read: (address: number) => number, write: (address: number, value: number) => void) =>
    ({
      length: SCAN_LENGTH,
      capture: () => 8 * result + OK_OR_FAULT,
      update(scan) {
        const address = 2 * (scan & 6);
        if (scan & 1) result = read(address) >>> 0;
        else write(address, Math.floor(scan / 8));
      },
    }) satisfies ScanRegister;

  const dpAccess = accessing(
    (address) => {
      if (address === Address.CTRL_STAT) return dp.ctrlStat & ~Stat.READOK;
      return address === Address.SELECT ? dp.select : 0;
    },
    (address, value) => {
      if (address === Address.SELECT) dp.select = value;
      if (address !== Address.CTRL_STAT) return;
      dp.ctrlStat = value;
      dp.flags &= ~(value & STICKY_FLAGS);
    },
  );
  const apAccess = accessing(
    (address) => (dp.isStuck ? 0 : dp.readAp(address)),
    (address, value) => dp.isStuck || dp.writeAp(address, value),
  );
  return new Tap({
    irLength: 4,
    idcode: IDCODE,
    idcodeInstruction: Instruction.IDCODE,
    registers: {
      [Instruction.ABORT]: { length: SCAN_LENGTH, capture: () => 0 },
      [Instruction.DPACC]: dpAccess,
      [Instruction.APACC]: apAccess,
    },
  });
}
