import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { bundle, type Firmware, LineTable, parseFirmware } from '../../emulator/firmware';
import { Zig } from '../../main/project/zig';
import { describeWith } from '../support/describe-with';
import { temporaryFolder } from '../support/folders';
import { runProcess } from '../support/process';
import { toolPath } from '../support/tools';

const SOURCE = `
  int counter = 0x11223344, zeroed[64];
  const char filler[70000] = "crosses a 64K boundary";
  void start(void) { for (;;) zeroed[counter & 63] += filler[counter++]; }
  __attribute__((section(".vectors"))) void *const vectors[] = { (void *)0x20001000, start };`;
/** Not at the start of a page, so that the linker stretches the first segment over the file's headers. */
const SCRIPT = `
  ENTRY(start)
  SECTIONS {
    .text 0x08004000 : { *(.vectors .text* .rodata*) . = ALIGN(4); }
    .data 0x20000000 : AT(LOADADDR(.text) + SIZEOF(.text)) { *(.data*) }
    .bss (NOLOAD) : { *(.bss*) }
    /DISCARD/ : { *(.ARM.exidx*) }
  }`;

describeWith(['gcc', 'objcopy'], 'Firmware files', () => {
  const cwd = temporaryFolder({ 'main.c': SOURCE, 'link.ld': SCRIPT });
  const run = async (program: string, args: readonly string[], env?: NodeJS.ProcessEnv) => {
    expect(await runProcess(program, args, { cwd, env })).toMatchObject({ status: 0 });
  };
  const read = (name: string) => readFileSync(path.join(cwd, name));
  const converted = async (...options: string[]) => {
    await run(toolPath('objcopy'), [...options, 'main.elf', 'converted']);
    return read('converted');
  };
  const imageOf = ({ segments }: Firmware) => [
    segments[0].address,
    Buffer.concat(segments.map(({ bytes }) => bytes)).toString('hex'),
  ];
  let expected: unknown;

  beforeAll(async () => {
    await run(toolPath('gcc'), ['-mcpu=cortex-m4', '-mthumb', '-g', '-c', 'main.c']);
    await run(toolPath('gcc'), ['-nostdlib', '-Tlink.ld', '-Wl,-z,max-page-size=0x10000', 'main.o', '-o', 'main.elf']);
    expected = [0x0800_4000, (await converted('-Obinary')).toString('hex')];
  });

  it.each(['-Oihex', '-Osrec', '-Osymbolsrec', '--strip-all'])("hold objcopy's image after %s", async (option) => {
    expect(imageOf(parseFirmware(await converted(option)))).toEqual(expected);
  });

  it('hold it with no section table, and as a raw image', async () => {
    const elf = read('main.elf');
    expect(elf.readUInt32LE(52 + 12)).toBe(0x0800_0000);
    expect(imageOf(parseFirmware(elf.fill(0, 32, 36).fill(0, 48, 52)))).toEqual(expected);
    const raw = bundle([{ name: 'main.bin', bytes: await converted('-Obinary'), address: 0x0800_4000 }]);
    expect(imageOf(parseFirmware(raw))).toEqual(expected);
  });

  it('have the same debug information however it is compressed', async () => {
    const sectionsOf = (elf: Uint8Array) =>
      [...parseFirmware(elf).debugSections].map(([name, { bytes }]) => [name, [...bytes]]);
    for (const method of ['zlib-gabi', 'zlib-gnu']) {
      const elf = await converted(`--compress-debug-sections=${method}`);
      expect(elf.length).toBeLessThan(read('main.elf').length);
      expect(sectionsOf(elf)).toEqual(sectionsOf(read('main.elf')));
    }
    // Few builds of binutils have zstd.
    for (const method of ['none', 'zstd']) {
      const { program, args, env } = new Zig().command('ld.lld', [
        '-Tlink.ld',
        `--compress-debug-sections=${method}`,
        'main.o',
        '-o',
        method,
      ]);
      await run(program, args, env);
    }
    expect(read('zstd').includes(Buffer.from('28b52ffd', 'hex'))).toBe(true);
    expect(sectionsOf(read('zstd'))).toEqual(sectionsOf(read('none')));
    const firmware = parseFirmware(read('zstd'));
    expect(new LineTable(firmware).at(firmware.symbols.named('start')!.address)?.line).toBe(4);
  });
});
