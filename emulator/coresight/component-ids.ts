import { bits, type RegisterDeclaration } from '../memory/registers';

const Class = { romTable: 0x1, coreSight: 0x9, generic: 0xe };

const COMPONENTS = {
  ROM: { part: 0x4c4, revision: 0, kind: Class.romTable },
  SCS: { part: 0x00c, revision: 0, kind: Class.generic },
  'SCS without an FPU': { part: 0x000, revision: 0, kind: Class.generic },
  DWT: { part: 0x002, revision: 3, kind: Class.generic },
  FPB: { part: 0x003, revision: 2, kind: Class.generic },
  ITM: { part: 0x001, revision: 3, kind: Class.generic },
  TPIU: { part: 0x9a1, revision: 0, kind: Class.coreSight },
  ETM: { part: 0x925, revision: 0, kind: Class.coreSight },
};

const fields = { VALUE: bits(7, 0, 'ro') };
const idByte = (at: number, reset: number): RegisterDeclaration => ({ at, reset, fields });

/** The registers by which a debugger recognises a block, to spread into its layout. The designer is Arm. */
export function componentIds(component: keyof typeof COMPONENTS) {
  const { part, revision, kind } = COMPONENTS[component];
  return {
    PID4: idByte(0xfd0, 0x04),
    PID0: idByte(0xfe0, part & 0xff),
    PID1: idByte(0xfe4, 0xb0 | (part >> 8)),
    PID2: idByte(0xfe8, (revision << 4) | 0x0b),
    PID3: idByte(0xfec, 0),
    CID0: idByte(0xff0, 0x0d),
    CID1: idByte(0xff4, kind << 4),
    CID2: idByte(0xff8, 0x05),
    CID3: idByte(0xffc, 0xb1),
  };
}
