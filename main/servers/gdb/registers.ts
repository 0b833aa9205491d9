import type { Core } from '../../../emulator/core/core';
import { Status } from '../../../emulator/core/cpu';
import type { CoreEdit, SpecialRegister } from '../../../emulator/debugger/views';
import { LR, PC, SP } from '../../../emulator/isa/instruction';

/** A word of a register: how to read it, and the edit that sets it. */
interface Word {
  read(): number;
  edit(value: number): CoreEdit;
}

interface Register {
  readonly name: string;
  readonly feature: 'm-profile' | 'm-system' | 'vfp';
  readonly type: string;
  readonly group: string;
  /** In the order in which they are sent. */
  readonly words: readonly Word[];
}

const CORE_NAMES: Record<number, [name: string, type: string]> = {
  [SP]: ['sp', 'data_ptr'],
  [LR]: ['lr', 'int'],
  [PC]: ['pc', 'code_ptr'],
};

function listRegisters({ cpu, options }: Core): Register[] {
  const general = Array.from({ length: 16 }, (_, index): Register => {
    const [name, type] = CORE_NAMES[index] ?? [`r${index}`, 'int'];
    const word: Word = {
      read: () => (index === PC ? cpu.pc : cpu.r[index]),
      edit: (value) => ({ kind: 'core-register', index, value }),
    };
    return { name, feature: 'm-profile', type, group: 'general', words: [word] };
  });
  const special = (name: SpecialRegister, read: () => number, type = 'int'): Register => ({
    name,
    feature: name === 'xpsr' ? 'm-profile' : 'm-system',
    type,
    group: 'general',
    words: [{ read, edit: (value) => ({ kind: 'special-register', name, value }) }],
  });
  const single = (index: number): Word => ({
    read: () => cpu.s[index],
    edit: (value) => ({ kind: 'fp-register', index, value }),
  });
  // GDB makes S0 to S31 out of these.
  const doubles = Array.from({ length: 16 }, (_, index): Register => {
    const words = [single(2 * index), single(2 * index + 1)];
    if (options.bigEndian) words.reverse();
    return { name: `d${index}`, feature: 'vfp', type: 'ieee_double', group: 'float', words };
  });
  const fpscr: Word = { read: () => cpu.status[Status.fpscr], edit: (value) => ({ kind: 'fpscr', value }) };
  const floats: Register[] = [
    ...doubles,
    { name: 'fpscr', feature: 'vfp', type: 'int', group: 'float', words: [fpscr] },
  ];
  return [
    ...general,
    special('xpsr', () => cpu.xpsr),
    special('msp', () => cpu.msp, 'data_ptr'),
    special('psp', () => cpu.psp, 'data_ptr'),
    ...(['primask', 'basepri', 'faultmask'] as const).map((name) => special(name, () => cpu.status[Status[name]])),
    special('control', () => cpu.control),
    ...(options.fpu ? floats : []),
  ];
}

/** The core's registers as GDB numbers and spells them. Without a `number`, each method means all of them. */
export class Registers {
  private readonly all: readonly Register[];

  constructor(private readonly core: Core) {
    this.all = listRegisters(core);
  }

  /** The target description. */
  describe(): string {
    const features = [...new Set(this.all.map(({ feature }) => feature))].map((feature) => {
      const lines = this.all
        .filter((register) => register.feature === feature)
        .map(({ name, type, group, words }) => {
          return `<reg name="${name}" bitsize="${32 * words.length}" type="${type}" group="${group}"/>\n`;
        });
      return `<feature name="org.gnu.gdb.arm.${feature}">\n${lines.join('')}</feature>\n`;
    });
    const head = '<?xml version="1.0"?>\n<!DOCTYPE target SYSTEM "gdb-target.dtd">\n<target version="1.0">\n';
    return `${head}<architecture>arm</architecture>\n<osabi>none</osabi>\n${features.join('')}</target>\n`;
  }

  read(number?: number): Buffer {
    const words = this.wordsOf(number);
    const bytes = Buffer.alloc(4 * words.length);
    words.forEach((word, index) => bytes.writeInt32LE(word.read() | 0, 4 * index));
    return this.core.options.bigEndian ? bytes.swap32() : bytes;
  }

  /** Only for what changes, since an edit replaces any future that was still to be replayed. */
  editsFor(bytes: Buffer, number?: number): CoreEdit[] {
    const words = this.wordsOf(number);
    if (bytes.length !== 4 * words.length) throw new Error('The value is not as long as the register');
    return words.flatMap((word, index) => {
      const value = this.core.options.bigEndian ? bytes.readUInt32BE(4 * index) : bytes.readUInt32LE(4 * index);
      return value === word.read() >>> 0 ? [] : [word.edit(value)];
    });
  }

  private wordsOf(number?: number): readonly Word[] {
    if (number === undefined) return this.all.flatMap(({ words }) => words);
    if (number >= this.all.length) throw new Error('There is no such register');
    return this.all[number].words;
  }
}
