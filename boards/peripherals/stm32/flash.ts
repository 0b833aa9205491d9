import { hex } from '../../../emulator/hex';
import type { Device } from '../../../emulator/memory/device';
import type { MemoryBank } from '../../../emulator/memory/memory-bank';
import { bit, bits, type Registers } from '../../../emulator/memory/registers';
import { type Context, peripheral } from '../peripheral';
import { BLOCK_SIZE, type Chip, flags } from './fields';
import { FACTORY_OPTIONS, userOptionFields } from './option-bytes';

/** Its name in the chip file. */
const MAIN_MEMORY = 'flash';
const KIB = 1024;
const KEYS = [0x4567_0123, 0xcdef_89ab];
const OPTION_KEYS = [0x0819_2a3b, 0x4c5d_6e7f];
const OPTLOCK = 1;
const OPTSTRT = 2;
const Protection = { none: 0xaa, permanent: 0xcc } as const;

/** The fastest HCLK in MHz for each number of wait states, at 2.7 V and above. */
const SPEED_LIMITS = { f401: [30, 60, 84], f411: [30, 64, 90, 100], f407: [30, 60, 90, 120, 150, 168] };

/** The datasheets' typical times. Erasing takes milliseconds by PSIZE; a whole memory, so many for each MiB. */
const PROGRAM_MICROSECONDS = 16;
const SECTOR_ERASE: Record<number, number[]> = {
  16: [400, 300, 250, 230],
  64: [1200, 700, 550, 490],
  128: [2000, 1300, 1000, 875],
};
const MASS_ERASE = [16000, 11000, 8000, 6900];

const layoutFor = (chip: Chip) => ({
  ACR: {
    at: 0x00,
    fields: {
      LATENCY: bits(chip === 'f407' ? 2 : 3, 0, 'rw', 'Wait states'),
      ...flags('rw', { PRFTEN: 8, ICEN: 9, DCEN: 10, ICRST: 11, DCRST: 12 }),
    },
  },
  KEYR: { at: 0x04, fields: { KEY: bits(31, 0, 'wo') } },
  OPTKEYR: { at: 0x08, fields: { OPTKEY: bits(31, 0, 'wo') } },
  SR: {
    at: 0x0c,
    fields: { ...flags('w1c', { EOP: 0, OPERR: 1, WRPERR: 4, PGAERR: 5, PGPERR: 6, PGSERR: 7 }), BSY: bit(16, 'ro') },
  },
  CR: {
    at: 0x10,
    reset: 0x8000_0000,
    fields: {
      ...flags('rw', { PG: 0, SER: 1, MER: 2, EOPIE: 24, ERRIE: 25 }),
      SNB: bits(6, 3, 'rw', 'The sector to erase'),
      PSIZE: bits(9, 8, 'rw', '8, 16, 32 or 64 bits at a time'),
      ...flags('w1s', { STRT: 16, LOCK: 31 }),
    },
  },
  OPTCR: {
    at: 0x14,
    reset: FACTORY_OPTIONS | OPTLOCK,
    fields: {
      ...flags('w1s', { OPTLOCK: 0, OPTSTRT: 1 }),
      ...userOptionFields('rw'),
      nWRP: bits(chip === 'f407' ? 27 : 23, 16, 'rw', '0 protects a sector'),
    },
  },
});

type FlashRegisters = Registers<ReturnType<typeof layoutFor>>;

/** Four of 16 KiB, one of 64 KiB, and the rest of 128 KiB. */
function sectorsOf(memorySize: number): { offset: number; size: number }[] {
  const sectors = [];
  for (let offset = 0; offset < memorySize; offset += sectors[sectors.length - 1].size) {
    const size: number = (sectors.length < 4 ? 16 : sectors.length === 4 ? 64 : 128) * KIB;
    sectors.push({ offset, size });
  }
  return sectors;
}

/** ACR: how the core reads flash. */
function connectAccess(chip: Chip, r: FlashRegisters, context: Context): void {
  const { clock, state, warnAboutCode } = context;
  const checkWaitStates = () => {
    const limits = SPEED_LIMITS[chip];
    const needed = limits.slice(0, -1).filter((megahertz) => clock.hz > megahertz * 1e6).length;
    if (r.ACR.LATENCY >= needed) return;
    const text = `${clock.hz / 1e6} MHz needs ${needed} wait states, but ACR.LATENCY is ${r.ACR.LATENCY}`;
    warnAboutCode('latency', `${text}; a real chip would misread its flash`);
  };
  const applyAccess = () => {
    const { LATENCY, PRFTEN, ICEN, DCEN } = r.ACR;
    // A cache is emptied when it is turned off, which is the only time that ICRST and DCRST work.
    const caches = { prefetch: PRFTEN === 1, instructionCache: ICEN === 1, dataCache: DCEN === 1 };
    context.chip.socket.setFlashAccess(MAIN_MEMORY, { waitStates: LATENCY, ...caches });
    checkWaitStates();
  };
  clock.onRateChange(checkWaitStates);
  r.ACR.onWrite(applyAccess);
  state.onReset(applyAccess);
}

/** KEYR and OPTKEYR. A wrong key is a bus error, and the lock then stays shut until a reset. */
function withKeys(r: FlashRegisters, { name, state, block, warnAboutCode }: Context): Device {
  const locks = new Map([
    [0x04, { keys: KEYS, open: () => (r.CR.LOCK = 0), progress: state.record(`${name}.keys`, { next: 0 }) }],
    [
      0x08,
      {
        keys: OPTION_KEYS,
        open: () => (r.OPTCR.OPTLOCK = 0),
        progress: state.record(`${name}.optionKeys`, { next: 0 }),
      },
    ],
  ]);
  return {
    read: (offset, size) => block.read(offset, size),
    peek: (offset, size) => block.peek(offset, size),
    steadyUntil: (offset) => block.steadyUntil?.(offset) ?? 0,
    write(offset, size, value) {
      const lock = locks.get(offset);
      if (lock === undefined) return block.write(offset, size, value);
      const { keys, open, progress } = lock;
      if (value !== keys[progress.next]) {
        progress.next = keys.length;
        warnAboutCode('key', 'a wrong key is a bus error, and locks the interface until the next reset');
        return false;
      }
      progress.next = (progress.next + 1) % keys.length;
      if (progress.next === 0) open();
      return true;
    },
  };
}

function connectProgramming(r: FlashRegisters, context: Context): void {
  const { name, state, irqs, warnAboutCode } = context;
  const { socket } = context.chip;
  const main = socket.bus.banks.find(({ options }) => options.name === MAIN_MEMORY);
  const mainSize = main?.options.size ?? 0;
  const sectors = sectorsOf(mainSize);
  const stored = state.record(`${name}.optionBytes`, { options: FACTORY_OPTIONS }, { survivesReset: true });
  /** What happens when the busy time is over. */
  const pending = state.record(`${name}.pending`, { eraseFrom: 0, eraseSize: 0 });
  const options = context.output('OPTIONS');
  const stall = socket.stallLine();
  const microseconds = context.createClock('microseconds', 1e6);
  const update = context.derive(() => irqs[0](((r.SR.EOP & r.CR.EOPIE) | (r.SR.OPERR & r.CR.ERRIE)) === 1));
  const isProtected = (sector: number) => ((stored.options >>> (16 + sector)) & 1) === 0;

  const done = microseconds.alarm(`${name}.done`, () => {
    if (pending.eraseSize > 0) main?.load(pending.eraseFrom, new Uint8Array(pending.eraseSize).fill(0xff));
    if (r.OPTCR.OPTSTRT) options.set((stored.options = r.OPTCR.value & ~(OPTLOCK | OPTSTRT)));
    pending.eraseSize = r.SR.BSY = r.CR.STRT = r.OPTCR.OPTSTRT = 0;
    r.SR.EOP |= r.CR.EOPIE;
    stall(false);
    update();
  });
  const beBusy = (duration: number) => {
    done.at((r.SR.BSY ? done.tick : microseconds.now()) + duration);
    r.SR.BSY = 1;
    // Nothing can be fetched from flash meanwhile.
    if (socket.bus.windowAt(socket.instructionAddress)?.bank === main) stall(true);
  };
  const refuse = (error: 'WRPERR' | 'PGPERR' | 'PGSERR', text: string) => {
    r.SR[error] = 1;
    r.SR.OPERR |= r.CR.ERRIE;
    warnAboutCode(error, `${text}, so ${error} is set`);
    update();
  };
  const erase = (eraseFrom: number, eraseSize: number, milliseconds: number) => {
    Object.assign(pending, { eraseFrom, eraseSize: Math.min(eraseSize, mainSize - eraseFrom) });
    beBusy(Math.round(1000 * milliseconds));
  };
  const eraseAll = () => erase(0, mainSize, (MASS_ERASE[r.CR.PSIZE] * mainSize) / KIB ** 2);

  const startErase = () => {
    const sector = sectors.at(r.CR.SNB);
    if (r.CR.MER) {
      if (sectors.some((_, index) => isProtected(index)))
        refuse('WRPERR', 'a mass erase would take a protected sector');
      else eraseAll();
    } else if (!r.CR.SER) {
      refuse('PGSERR', 'STRT was set with neither SER nor MER');
    } else if (sector === undefined || isProtected(r.CR.SNB)) {
      refuse('WRPERR', `sector ${r.CR.SNB} ${sector ? 'is protected' : 'does not exist'}`);
    } else {
      erase(sector.offset, sector.size, SECTOR_ERASE[sector.size / KIB][r.CR.PSIZE]);
    }
    r.CR.STRT = Number(pending.eraseSize > 0);
  };
  r.CR.bind({
    write(value) {
      const wasStarted = r.CR.STRT;
      if (!r.CR.LOCK) r.CR.value = value;
      else if (value & ~r.CR.value) warnAboutCode('locked', 'a write to CR was lost; unlock it through KEYR first');
      if (r.CR.STRT && !wasStarted) startErase();
    },
  });

  state.onReset(() => {
    r.OPTCR.value = stored.options | OPTLOCK;
    options.set(stored.options);
  });
  r.OPTCR.bind({
    write(value) {
      const level = (stored.options >>> 8) & 0xff;
      const wasStarted = r.OPTCR.OPTSTRT;
      if (r.OPTCR.OPTLOCK) return;
      r.OPTCR.value = level === Protection.permanent ? stored.options | (value & OPTLOCK) : value;
      if (!r.OPTCR.OPTSTRT || wasStarted) return;
      // Lifting read protection wipes what it protected. The option bytes are erased like a small sector.
      if (level !== Protection.none && r.OPTCR.RDP === Protection.none) eraseAll();
      else beBusy(1000 * SECTOR_ERASE[16][r.CR.PSIZE]);
    },
  });

  const sectorAt = (bank: MemoryBank, offset: number) =>
    bank === main ? sectors.findIndex((sector) => offset < sector.offset + sector.size) : undefined;
  socket.bus.onFlashWrite = (bank, offset, size, value) => {
    const store = `a store to flash at ${hex(bank.options.base + offset)}`;
    const sector = sectorAt(bank, offset);
    // The bus carries 64 bits as two words.
    const width = Math.min(4, 1 << r.CR.PSIZE);
    if (!r.CR.PG) refuse('PGSERR', `${store} came without CR.PG`);
    else if (size !== width) refuse('PGPERR', `${store} had ${8 * size} bits, which CR.PSIZE does not say`);
    else if (sector !== undefined && isProtected(sector)) refuse('WRPERR', `${store} was to a protected sector`);
    else {
      // Only erasing turns a 0 into a 1.
      bank.write(offset, size, (bank.read(offset, size) & value) >>> 0);
      beBusy(PROGRAM_MICROSECONDS);
    }
    return true;
  };
}

const flash = (chip: Chip) =>
  peripheral(
    { title: 'Flash interface', size: BLOCK_SIZE, irqs: ['global'], registers: layoutFor(chip) },
    (r, context) => {
      connectAccess(chip, r, context);
      connectProgramming(r, context);
      return { device: withKeys(r, context) };
    },
  );

export const stm32f401Flash = flash('f401');
export const stm32f411Flash = flash('f411');
export const stm32f407Flash = flash('f407');
