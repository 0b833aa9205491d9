import { componentIds } from '../coresight/component-ids';
import { bit, bits, type Field, type FieldAccess } from '../memory/registers';
import type { CoreOptions } from '../options';

function flags<Name extends string>(access: FieldAccess, positions: Record<Name, number>): Record<Name, Field> {
  const entries = Object.entries<number>(positions).map(([name, position]) => [name, bit(position, access)]);
  return Object.fromEntries(entries) as Record<Name, Field>;
}

const constant = (at: number, reset: number) => ({ at, reset, fields: { VALUE: bits(31, 0, 'ro') } });
const priorities = (at: number) => ({ at, fields: { PRIORITIES: bits(31, 0, 'rw') } });

/** The bits that each exception looks at. A mask is quicker there than a named field. */
export const [SLEEPONEXIT, SEVONPEND, STKALIGN, DISFPCA, MON_STEP] = [1 << 1, 1 << 4, 1 << 9, 1 << 8, 1 << 18];
export const Fpccr = {
  LSPACT: 1 << 0,
  USER: 1 << 1,
  THREAD: 1 << 3,
  HFRDY: 1 << 4,
  MMRDY: 1 << 5,
  BFRDY: 1 << 6,
  MONRDY: 1 << 8,
  LSPEN: 1 << 30,
  ASPEN: 1 << 31,
} as const;

/** The system control block and the FPU's control registers, at offsets in the System Control Space. */
// prettier-ignore
export function scbLayout({ fpu, bigEndian, debug }: CoreOptions) {
  const ifDebug: FieldAccess = debug === 'none' ? 'ro' : 'rw';
  const ifFpu: FieldAccess = fpu ? 'rw' : 'ro';
  return {
    ACTLR: { at: 0x008, fields: { ...flags('rw', { DISMCYCINT: 0, DISDEFWBUF: 1, DISFOLD: 2 }), ...flags(ifFpu, { DISFPCA: 8, DISOOFP: 9 }) } },
    CPUID: constant(0xd00, 0x410fc241),
    ICSR: {
      at: 0xd04,
      fields: {
        VECTACTIVE: bits(8, 0, 'ro'),
        VECTPENDING: bits(20, 12, 'ro'),
        ...flags('ro', { RETTOBASE: 11, ISRPENDING: 22, ISRPREEMPT: 23, PENDSTCLR: 25, PENDSTSET: 26, PENDSVCLR: 27, PENDSVSET: 28, NMIPENDSET: 31 }),
      },
    },
    VTOR: { at: 0xd08, fields: { TBLOFF: bits(31, 7, 'rw') } },
    AIRCR: {
      at: 0xd0c,
      reset: 0xfa050000 + (bigEndian ? 0x8000 : 0),
      fields: { ...flags('ro', { VECTRESET: 0, VECTCLRACTIVE: 1, SYSRESETREQ: 2, ENDIANNESS: 15 }), PRIGROUP: bits(10, 8, 'ro'), VECTKEY: bits(31, 16, 'ro') },
    },
    SCR: { at: 0xd10, fields: flags('rw', { SLEEPONEXIT: 1, SLEEPDEEP: 2, SEVONPEND: 4 }) },
    CCR: { at: 0xd14, reset: 0x200, fields: flags('rw', { NONBASETHRDENA: 0, USERSETMPEND: 1, UNALIGN_TRP: 3, DIV_0_TRP: 4, BFHFNMIGN: 8, STKALIGN: 9 }) },
    SHPR1: priorities(0xd18),
    SHPR2: priorities(0xd1c),
    SHPR3: priorities(0xd20),
    SHCSR: {
      at: 0xd24,
      fields: flags('rw', {
        MEMFAULTACT: 0, BUSFAULTACT: 1, USGFAULTACT: 3, SVCALLACT: 7, MONITORACT: 8, PENDSVACT: 10, SYSTICKACT: 11,
        USGFAULTPENDED: 12, MEMFAULTPENDED: 13, BUSFAULTPENDED: 14, SVCALLPENDED: 15,
        MEMFAULTENA: 16, BUSFAULTENA: 17, USGFAULTENA: 18,
      }),
    },
    CFSR: {
      at: 0xd28,
      fields: flags('w1c', {
        IACCVIOL: 0, DACCVIOL: 1, MUNSTKERR: 3, MSTKERR: 4, MLSPERR: 5, MMARVALID: 7,
        IBUSERR: 8, PRECISERR: 9, IMPRECISERR: 10, UNSTKERR: 11, STKERR: 12, LSPERR: 13, BFARVALID: 15,
        UNDEFINSTR: 16, INVSTATE: 17, INVPC: 18, NOCP: 19, UNALIGNED: 24, DIVBYZERO: 25,
      }),
    },
    HFSR: { at: 0xd2c, fields: flags('w1c', { VECTTBL: 1, FORCED: 30, DEBUGEVT: 31 }) },
    DFSR: { at: 0xd30, fields: flags('w1c', { HALTED: 0, BKPT: 1, DWTTRAP: 2, VCATCH: 3, EXTERNAL: 4 }) },
    MMFAR: { at: 0xd34, fields: { ADDRESS: bits(31, 0, 'rw') } },
    BFAR: { at: 0xd38, fields: { ADDRESS: bits(31, 0, 'rw') } },
    AFSR: { at: 0xd3c, fields: { AUXFAULT: bits(31, 0, 'w1c') } },
    ID_PFR0: constant(0xd40, 0x00000030),
    ID_PFR1: constant(0xd44, 0x00000200),
    ID_DFR0: constant(0xd48, debug === 'none' ? 0 : 0x00100000),
    ID_MMFR0: constant(0xd50, 0x00100030),
    ID_MMFR2: constant(0xd58, 0x01000000),
    // The manual gives 0x01141110. Silicon with the FPU reads 0x01101110.
    ID_ISAR0: constant(0xd60, fpu ? 0x01101110 : 0x01141110),
    ID_ISAR1: constant(0xd64, 0x02112000),
    ID_ISAR2: constant(0xd68, 0x21232231),
    ID_ISAR3: constant(0xd6c, 0x01111131),
    ID_ISAR4: constant(0xd70, 0x01310132),
    CPACR: { at: 0xd88, fields: { CP10: bits(21, 20, ifFpu), CP11: bits(23, 22, ifFpu) } },
    DCRDR: { at: 0xdf8, fields: { DATA: bits(31, 0, ifDebug) } },
    DEMCR: {
      at: 0xdfc,
      fields: flags(ifDebug, {
        VC_CORERESET: 0, VC_MMERR: 4, VC_NOCPERR: 5, VC_CHKERR: 6, VC_STATERR: 7, VC_BUSERR: 8, VC_INTERR: 9, VC_HARDERR: 10,
        MON_EN: 16, MON_PEND: 17, MON_STEP: 18, MON_REQ: 19, TRCENA: 24,
      }),
    },
    FPCCR: {
      at: 0xf34,
      reset: fpu ? 0xc0000000 : 0,
      fields: flags(ifFpu, { LSPACT: 0, USER: 1, THREAD: 3, HFRDY: 4, MMRDY: 5, BFRDY: 6, MONRDY: 8, LSPEN: 30, ASPEN: 31 }),
    },
    FPCAR: { at: 0xf38, fields: { ADDRESS: bits(31, 3, ifFpu) } },
    FPDSCR: { at: 0xf3c, fields: { RMODE: bits(23, 22, ifFpu), ...flags(ifFpu, { FZ: 24, DN: 25, AHP: 26 }) } },
    MVFR0: constant(0xf40, fpu ? 0x10110021 : 0),
    MVFR1: constant(0xf44, fpu ? 0x11000011 : 0),
    ...componentIds(fpu ? 'SCS' : 'SCS without an FPU'),
  };
}

export type ScbLayout = ReturnType<typeof scbLayout>;
