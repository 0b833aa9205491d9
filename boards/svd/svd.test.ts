import { describe, expect, it } from 'vitest';
import { irqNames } from '../machine/assemble';
import { Bench } from '../testing/bench';
import { boardFrom } from '../testing/board-text';

const BASE = 0x4000_0000;

type Values = Record<string, string | number>;

/** An element from its simple values, of which `from` is `derivedFrom`, and then its children. */
function element(tag: string, { from, ...values }: Values, ...children: string[]): string {
  const simple = Object.entries(values).map(([key, value]) => `<${key}>${value}</${key}>`);
  return `<${tag}${from ? ` derivedFrom="${from}"` : ''}>${[...simple, ...children].join('')}</${tag}>`;
}
const listed = (tag: string, items: string[]) => (items.length > 0 ? `<${tag}>\n${items.join('\n')}</${tag}>` : '');
const field = (name: string, values: Values) => element('field', { name, ...values });
const register = (name: string, addressOffset: number, values: Values = {}, ...fields: string[]) =>
  element('register', { name, addressOffset, ...values }, listed('fields', fields));
const cluster = (name: string, addressOffset: number, values: Values, ...members: string[]) =>
  element('cluster', { name, addressOffset, ...values }, ...members);
const peripheral = (name: string, baseAddress: number, values: Values, ...registers: string[]) =>
  element('peripheral', { name, baseAddress, ...values }, listed('registers', registers));
/** Each peripheral, register and field starts a line, after this first one. */
const device = (values: Values, ...peripherals: string[]) =>
  element('device', values, listed('peripherals', peripherals));
const single = (...registers: string[]) => device({}, peripheral('P', BASE, {}, ...registers));

const boardWith = (svd: string) => boardFrom('extends: sandbox\nsvd: chip.svd', { 'chip.svd': svd });
const benchWith = (svd: string) => new Bench(boardWith(svd));
const listing = (svd: string) =>
  boardWith(svd).svd!.peripherals.flatMap(({ name, registers }) =>
    registers.map((each) => `${name}.${each.name}@${(each.address - BASE).toString(16)}=${each.reset.toString(16)}`),
  );

describe('the description', () => {
  it('derives peripherals, clusters and registers, in any order and by any path', () => {
    const svd = device(
      {},
      peripheral('C', BASE + 0x200, { from: 'B' }, register('CR', 0, { resetValue: 9 })),
      peripheral('B', BASE + 0x100, { from: 'A' }),
      peripheral('A', BASE, {}, register('SR', 4, { from: 'CR' }), register('CR', 0, { from: 'D.X.R' })),
      peripheral(
        'D',
        BASE + 0x300,
        {},
        cluster('Y', 8, { from: 'X' }),
        cluster('X', 0, {}, register('R', 4, { resetValue: 7 })),
      ),
    );
    expect(listing(svd).sort().join(' ')).toBe(
      'A.CR@0=7 A.SR@4=7 B.CR@100=7 B.SR@104=7 C.CR@200=9 C.SR@204=7 D.X.R@304=7 D.Y.R@30c=7',
    );
  });

  it('derives and repeats fields, however their bits are written', () => {
    const svd = single(
      register(
        'R',
        0,
        {},
        field('B', { from: 'A', bitOffset: 4 }),
        field('A', { bitRange: '[2:0]', access: 'read-only' }),
        field('C', { from: 'P.R.A', lsb: 8, msb: 9, access: 'read-write' }),
        field('D%s', { dim: 2, dimIncrement: 4, bitOffset: 16, bitWidth: 2 }),
      ),
    );
    const { fields } = boardWith(svd).svd!.peripherals[0].registers[0];
    expect(fields.map(({ name, low, width, access }) => `${name} ${low}+${width} ${access}`).join(', ')).toBe(
      'B 4+3 ro, A 0+3 ro, C 8+2 rw, D0 16+2 rw, D1 20+2 rw',
    );
  });

  it('spells out arrays of peripherals, nested clusters and registers', () => {
    const inner = cluster('IO%s', 0, { dim: 2, dimIncrement: 4, dimIndex: 'RX, TX' }, register('D', 0));
    const svd = device(
      {},
      peripheral(
        'U%s',
        BASE,
        { dim: 2, dimIncrement: '1k', dimIndex: 'A-B' },
        register('R%s', 0, { dim: 2, dimIncrement: '#100', dimIndex: '9-10' }),
      ),
      peripheral('DMA', BASE + 0x1000, {}, cluster('CH[%s]', 0x10, { dim: 2, dimIncrement: '0x20' }, inner)),
    );
    expect(listing(svd).join(' ').replaceAll('=0', '')).toBe(
      'UA.R9@0 UA.R10@4 UB.R9@400 UB.R10@404 ' +
        'DMA.CH[0].IORX.D@1010 DMA.CH[0].IOTX.D@1014 DMA.CH[1].IORX.D@1030 DMA.CH[1].IOTX.D@1034',
    );
  });

  it("passes over the core's peripherals and those that are modelled, and names the interrupts that are left", () => {
    const interrupt = (name: string, value: number) => `<name>${name}</name><value>${value}</value>`;
    const svd = device(
      {},
      peripheral('FPU', 0xe000_ef34, { interrupt: interrupt('FPU', 12) }, register('FPCCR', 0)),
      peripheral('TIM', 0x400b_4000, { interrupt: interrupt('TIM', 2) }, register('CR', 0, { resetValue: 0xff })),
      peripheral('CAN', BASE, { interrupt: interrupt('CAN_RX', 10) }, register('CR', 0)),
    );
    const board = boardWith(svd);
    expect(board.svd?.peripherals).toMatchObject([{ name: 'CAN', behaviour: 'none' }]);
    expect(new Bench(board).read(0x400b_4000)).toBe(0);
    expect([2, 10, 11, 12].map((irq) => irqNames(board)[irq])).toEqual(['timer0', 'CAN_RX', undefined, 'FPU']);
  });

  it('is found from the file that names it', () => {
    const files = {
      'chips/chip.yaml': 'format: 1\nextends: sandbox\nsvd: a.svd',
      'chips/a.svd': single(register('R', 0)),
    };
    expect(boardFrom('extends: chips/chip.yaml', files).svd?.peripherals).toHaveLength(1);
    expect(() => boardFrom('extends: sandbox\nsvd: a.svd', files)).toThrow(
      'board.yaml:4:1: there is no SVD file a.svd',
    );
  });

  it("expands XML's own escapes and no entity", () => {
    const svd = `<!DOCTYPE device [<!ENTITY e "boom">]>${single(register('R', 0, { description: '&e; &lt; &#x41;' }))}`;
    expect(boardWith(svd).svd?.peripherals[0].registers[0].about).toBe('&e; < A');
  });
});

describe('the registers', () => {
  it('inherit size, access and reset, and share a word if they are narrow', () => {
    const bench = benchWith(
      device(
        { size: 8, resetValue: '0x1111', access: 'read-only' },
        peripheral(
          'P',
          BASE,
          {},
          register('A', 0),
          register('B', 1, { access: 'read-write', resetValue: '0xF2', resetMask: '0x0F' }),
          cluster('C', 2, { size: 16, access: 'read-write' }, register('H', 0)),
          register('WIDE', 8, { size: 64, resetValue: '0xFEDCBA9876543211' }),
        ),
      ),
    );
    expect([0, 8, 12].map((at) => bench.read(BASE + at))).toEqual([0x1111_0211, 0x7654_3211, 0xfedc_ba98]);
    bench.write(BASE, 0xaabb_ccdd);
    bench.write(BASE + 3, 0x55, 1);
    expect([bench.read(BASE), bench.read(BASE + 1, 1), bench.read(BASE + 2, 2)]).toEqual([0x55bb_cc11, 0xcc, 0x55bb]);
    const snapshot = bench.state.save();
    bench.state.reset();
    expect(bench.read(BASE)).toBe(0x1111_0211);
    bench.state.restore(snapshot);
    expect(bench.read(BASE)).toBe(0x55bb_cc11);
  });

  it.each([
    [{}, 0b1010],
    [{ access: 'read-only' }, 0b1100],
    [{ access: 'write-only' }, 0b0000],
    [{ modifiedWriteValues: 'oneToClear' }, 0b0100],
    [{ modifiedWriteValues: 'oneToSet' }, 0b1110],
    [{ modifiedWriteValues: 'oneToToggle' }, 0b0110],
    [{ modifiedWriteValues: 'zeroToClear' }, 0b1000],
    [{ modifiedWriteValues: 'zeroToSet' }, 0b1101],
    [{ modifiedWriteValues: 'zeroToToggle' }, 0b1001],
    [{ modifiedWriteValues: 'clear' }, 0b0000],
    [{ modifiedWriteValues: 'set' }, 0b1111],
  ] as [Values, number][])('take 1010 over 1100 as %o says, and keep their reserved bits', (rules, result) => {
    const fields = [field('F', { bitRange: '[3:0]', ...rules }), field('G', { bitOffset: 8 })];
    const bench = benchWith(single(register('R', 0, { resetValue: 0x5c }, ...fields)));
    bench.write(BASE, 0xaa);
    bench.write(BASE + 1, 0, 1); // another lane, which must not count as writing 0 to F
    expect(bench.read(BASE)).toBe(0x50 | result);
  });

  it('are cleared by a read if they say so, but not by a look', () => {
    const bench = benchWith(single(register('R', 0, { resetValue: 5, readAction: 'clear' })));
    expect([bench.peek(BASE), bench.read(BASE), bench.read(BASE)]).toEqual([5, 5, 0]);
  });

  it('are one register under their alternate names, and in overlapping peripherals', () => {
    const bench = benchWith(
      device(
        {},
        peripheral(
          'UART',
          BASE,
          { addressBlock: '<offset>0</offset><size>0x100</size>' },
          register('THR', 0, { access: 'write-only' }),
          register('RBR', 0, { access: 'read-only', resetValue: 0x42, alternateRegister: 'THR' }),
          register('IN', 4, { alternateRegister: 'OUT', resetValue: 0xf00 }, field('B', { bitRange: '[7:4]' })),
          register('OUT', 4, { resetValue: 1 }, field('A', { bitRange: '[3:0]' })),
        ),
        peripheral('SPI', BASE, { alternatePeripheral: 'UART' }, register('MODE', 8, { resetValue: 3 })),
      ),
    );
    const words = () => [0, 4, 8, 0xfc].map((at) => bench.read(BASE + at));
    expect(words()).toEqual([0x42, 1, 3, 0]);
    for (const at of [0, 4, 8, 0xfc]) bench.write(BASE + at, 0xffff);
    expect(words()).toEqual([0x42, 0xff, 0xffff, 0]);
    expect(bench.bus.read(BASE + 0x100, 4)).toBeUndefined();
  });

  it('give one warning when firmware spins on one, and none when it keeps changing one', () => {
    const bench = benchWith(single(register('ODR', 0), register('SR', 4)));
    for (let turn = 0; turn < 5000; turn++) bench.write(BASE, bench.read(BASE)! ^ 1);
    expect(bench.warnings).toEqual([]);
    for (let turn = 0; turn < 5000; turn++) bench.read(BASE + 4);
    expect(bench.warnings).toEqual([expect.stringMatching(/^P: .* waiting on 0x40000004, but SR .* has no behaviour/)]);
  });
});

it.each([
  ['<device>\n<name>\n</device>', "3: not valid XML: Expected closing tag 'name'"],
  ['<html></html>', '1: this is not a CMSIS-SVD file'],
  [single(register('R', 0, { resetValue: 'lots' })), '3: P.R: <resetValue> should be a number, not "lots"'],
  [`\r\n\r\n${single(register('R', 0, { size: 0 })).replaceAll('\n', '\r\n')}`, '5: P.R: <size> should be from 1'],
  [single(register('R', 0, { access: 'read-onl' })), '3: P.R: unknown <access> "read-onl"; did you mean "read-only"?'],
  [
    single(register('CR1', 0), register('R', 4, { from: 'CR2' })),
    '4: P.R: there is no register "CR2" to derive from; did you mean "CR1"?',
  ],
  [single(register('A', 0, { from: 'B' }), register('B', 4, { from: 'A' })), '3: P.A: derivedFrom "B" makes a cycle'],
  [single(register('R%s', 0, { dim: 3, dimIncrement: 4, dimIndex: 'A,B' })), '3: P.R%s: <dimIndex> has 2 entries'],
  [single(register('R', 0, {}, field('F', {}))), '4: P.R.F: <bitOffset>, <lsb> or <bitRange> is missing'],
  [single(cluster('A', 0, {}, cluster('B', 0, { from: 'P.A' }))), '3: P.A.B: clusters may be 16 deep at most'],
  [device({}, '<peripheral><name>P</name></peripheral>'), '2: P: <baseAddress> is missing'],
])('refuses bad file %# with its line and cause', (svd, message) => {
  expect(() => boardWith(svd)).toThrow(`chip.svd:${message}`);
});
