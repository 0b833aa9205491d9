import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../../../tests/support/folders';
import { projectFolder } from '../../../tests/support/project';
import { programs } from '../../runner/testing/programs';
import { eventually, openWindow } from '../testing/bench-window';

const settings = (script: string) => `build: '"${process.execPath}" ${script}'\nfirmware: out/app.elf\n`;
const ownProject = () =>
  projectFolder(
    {
      'seed.elf': programs.counter(),
      'make.cjs': `fs = require('fs'); fs.mkdirSync('out', { recursive: true }); fs.copyFileSync('seed.elf', 'out/app.elf');
        console.log("make: Entering directory 'src'\\ncc -c a.c\\na.c:3:5: warning: unused\\n    3 | int a;")`,
      'hang.cjs': `console.log('pid', process.pid); setInterval(() => {}, 1000)`,
    },
    settings('make.cjs'),
  );

describe('a folder’s own command', () => {
  it('runs once it is trusted, until it changes or the trust is revoked', async () => {
    const folder = ownProject();
    const confirm = vi.fn().mockResolvedValueOnce(false).mockResolvedValue(true);
    const first = await openWindow(folder, { confirm });
    expect(confirm).not.toHaveBeenCalled();
    expect([await first.build(), existsSync(first.at('out'))]).toEqual(['failed', false]);
    expect(confirm.mock.calls[0][0].detail).toContain('make.cjs');
    expect(await first.build()).toBe('loaded');
    expect(first.status().problems).toEqual([
      { severity: 'warning', message: 'unused', place: { path: first.at('src/a.c'), line: 3, column: 5 } },
    ]);
    await first.workbench.close();

    const link = path.join(temporaryFolder(), 'link');
    symlinkSync(folder, link, 'junction');
    const { request, target, at, status, loaded } = await openWindow(link, { confirm }, first.data);
    const build = () => request('build.start', { onlyIfStale: false });
    await build();
    expect([confirm.mock.calls.length, target().project!.isTrusted]).toEqual([2, true]);
    await request('trust.revoke');
    expect(target().project!.isTrusted).toBe(false);
    await build();
    expect(confirm).toHaveBeenCalledTimes(3);

    writeFileSync(at('tailchain.yaml'), `format: 1\nboard: sandbox\n${settings('hang.cjs')}`);
    const hanging = build();
    await eventually(() => expect(status().output).toMatch(/pid \d+\r?\n/));
    expect(confirm).toHaveBeenCalledTimes(4);
    await request('build.cancel');
    expect([await hanging, status().ending, loaded()[1]]).toEqual([{ outcome: 'failed' }, 'cancelled', 'app.elf']);
    await eventually(() => expect(() => process.kill(Number(/pid (\d+)/.exec(status().output)![1]), 0)).toThrow());
  });

  it('has its errors forgotten once the firmware has been built outside', async () => {
    const { build, status, at, loaded } = await openWindow(projectFolder({}, settings('missing.cjs')), {
      confirm: async () => true,
    });
    expect([await build(), status().problems.length > 0]).toEqual(['failed', true]);
    mkdirSync(at('out'));
    writeFileSync(at('out/app.elf'), programs.counter());
    await eventually(() => expect(status()).toMatchObject({ ending: undefined, problems: [], stale: false }));
    expect(loaded()[1]).toBe('app.elf');
  });

  it('is not trusted on the page’s word where there is a native dialog', async () => {
    const confirm = vi.fn(() => new Promise<boolean>(() => {}));
    const { request, build, at } = await openWindow(ownProject(), { confirm });
    const building = build();
    await eventually(() => expect(confirm).toHaveBeenCalled());
    await request('trust.answer', { accepted: true });
    await request('build.cancel');
    expect([await building, existsSync(at('out'))]).toEqual(['failed', false]);
  });

  it('is trusted in a browser only for the folder that was named on the command line', async () => {
    const { request, build, latest, at, status } = await openWindow(ownProject());
    const building = build();
    await eventually(() => expect(latest['trust.asked']?.detail).toContain('make.cjs'));
    await request('trust.answer', { accepted: true });
    expect(await building).toBe('loaded');

    await request('example.open', { name: 'hello' });
    writeFileSync(at('tailchain.yaml'), `format: 1\nboard: sandbox\n${settings('make.cjs')}`);
    expect([await build(), status().problems[0].message]).toEqual([
      'failed',
      expect.stringContaining('A browser can trust only'),
    ]);
  });
});

describe('a folder that is not trusted', () => {
  const outside = temporaryFolder({
    'key.txt': 'hush hush',
    'lib.c': 'char *hush = "hush";',
    'app.elf': programs.counter(),
  });
  const there = (name: string) => path.join(outside, name).replaceAll('\\', '/');
  const main = 'int main(void) {}';

  it.each([
    ['sources', `sources: [main.c, "${there('lib.c')}"]`, main],
    ['includes', `includes: "${there('.')}"`, main],
    ['a linker script', `linkerScript: "${there('key.txt')}"`, main],
    ['firmware', `firmware: "${there('app.elf')}"`, main],
    ['an #include that fails', '', `#include "${there('key.txt')}"`],
    ['an #include that compiles', '', `#include "${there('lib.c')}"\n${main}`],
    ['.incbin', '', `__asm(".incbin \\"${there('key.txt')}\\"");\n${main}`],
  ])('does not reach outside itself through %s', (_, keys, code) =>
    expectRefusal(projectFolder({ 'main.c': code }, keys)),
  );

  it('nor through a board file', () =>
    expectRefusal(
      projectFolder({
        'tailchain.yaml': 'format: 1\nboard: b.yaml',
        'b.yaml': `format: 1\nextends: "${there('key.txt')}"`,
      }),
    ));

  it.each(['lib', 'build'])('nor through a link named %s', (name) => {
    const folder = projectFolder({ 'main.c': main });
    symlinkSync(outside, path.join(folder, name), 'junction');
    return expectRefusal(folder);
  });

  async function expectRefusal(folder: string) {
    const confirm = vi.fn().mockResolvedValue(false);
    const { build, images, status, reaches, at } = await openWindow(folder, { confirm });
    expect(await build()).toBe('failed');
    expect(confirm.mock.calls[0][0].detail).toContain(path.basename(outside));
    expect(JSON.stringify(status())).not.toContain('hush');
    expect([images, await reaches(there('lib.c')), existsSync(at('build/firmware.elf'))]).toEqual([[], false, false]);
  }

  it('cannot pass a file of options to the compiler by a source’s name', async () => {
    const { build, status } = await openWindow(projectFolder({ '@main.c': main }));
    expect([await build(), status().problems[0].message]).toEqual(['failed', expect.stringContaining('starts with @')]);
  });

  it('does not bring the record of trust within reach, though it holds the data folder', async () => {
    const home = temporaryFolder();
    mkdirSync(path.join(home, 'data'));
    const { reaches, request } = await openWindow(home, {}, path.join(home, 'data'));
    expect([await reaches(path.join(home, 'a.c')), await reaches(path.join(home, 'data/trust.json'))]).toEqual([
      true,
      false,
    ]);
    expect(
      await request('tree.rename', { path: path.join(home, 'data/recent.json'), name: 'trust.json' }),
    ).toMatchObject({ ok: false });
    expect(await request('tree.rename', { path: path.join(home, 'data'), name: 'mine' })).toMatchObject({ ok: false });
  });
});

describe('a folder with no project file', () => {
  const cubeMakefile = 'TARGET = demo\nBUILD_DIR = build\nC_DEFS = -DSTM32F411xE\nall: $(BUILD_DIR)/$(TARGET).elf\n';

  it.each([
    [{ Makefile: cubeMakefile }, { board: 'nucleo-f411re', build: 'make', firmware: 'build/demo.elf' }],
    [
      { 'Debug/makefile': 'all: blink.elf', 'STM32F407VGTX_FLASH.ld': '' },
      { board: 'stm32f4-discovery', build: 'make -C Debug all', firmware: 'Debug/blink.elf' },
    ],
    [
      { 'CMakeLists.txt': 'set(NAME fan)\nproject(${NAME} C)', 'src/startup_stm32f401xe.s': '' },
      { board: 'nucleo-f401re', build: 'cmake -B build && cmake --build build', firmware: 'build/fan.elf' },
    ],
    [
      { Makefile: '%.elf: %.o', 'bin/x.elf': programs.counter() },
      { board: 'mps2-an386', build: 'make', firmware: 'bin/x.elf' },
    ],
    [
      {
        'Cargo.toml': '[package]\nname = "fan"\n',
        '.cargo/config.toml':
          '[target.thumbv7em-none-eabi]\nrunner = "probe-rs run --chip STM32F411RETx"\n[build]\n# target = "thumbv6m-none-eabi"\ntarget = "thumbv7em-none-eabi"\n',
      },
      { board: 'nucleo-f411re', build: 'cargo build', firmware: 'target/thumbv7em-none-eabi/debug/fan' },
    ],
    [{ 'main.c': '' }, { board: 'sandbox' }],
  ])('has its settings guessed (%#)', async (files, guess) => {
    expect(await (await openWindow(temporaryFolder(files))).request('project.guess')).toEqual(guess);
  });

  it('is given one, which trusts nothing', async () => {
    const { request, target, at, loaded } = await openWindow(
      temporaryFolder({ Makefile: '', 'x.elf': programs.counter() }),
    );
    expect(target().project).toMatchObject({ isSetUp: false });
    await request('project.setUp', (await request('project.guess'))!);
    expect(readFileSync(at('tailchain.yaml'), 'utf8')).toBe(
      'format: 1\nboard: mps2-an386\nbuild: make\nfirmware: x.elf\n',
    );
    expect([target().project, loaded()[1]]).toMatchObject([{ isSetUp: true, isTrusted: false }, 'x.elf']);
  });
});
