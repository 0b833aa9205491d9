import { expect, it } from 'vitest';
import { LineTable } from '../../emulator/firmware';
import { combine } from '../../emulator/firmware/combine';
import { FrameTable } from '../../emulator/firmware/dwarf/frame-table';
import { describeWith } from '../support/describe-with';
import { buildWithGcc } from '../support/gcc';
import { boot, load } from './rig';

/** Both files define `version` in a unit of its own, and call `<name>_leaf` on line 4. */
async function part(name: string, origin: number, version: number, then: string) {
  const source = `extern const int version;
    int ${name}_leaf(int twice) { return twice; }
    void Reset_Handler(void) {
      ${name}_leaf(2 * version);
      ${then}
    }
    __attribute__((section(".vectors"))) void *const vectors[] = { (void *)0x20001000, Reset_Handler };`;
  const files = { [`${name}.c`]: source, 'version.c': `const int version = ${version};` };
  const linkerScript = `SECTIONS { .text ${origin} : { *(.vectors) *(.text*) *(.rodata*) } }`;
  return { name, firmware: load(await buildWithGcc(files, { runtime: 'bare', optimization: '-O0', linkerScript })) };
}

describeWith(['gcc'], 'A boot loader and an application', () => {
  it('both have lines, frames and variables', async () => {
    const firmware = combine([
      await part('boot', 0, 3, '(*(void (**)(void))0x4004)();'),
      await part('app', 0x4000, 7, 'for (;;);'),
    ]);
    const { inspector, machine, stepUntil, runTo } = boot(firmware);
    for (const [name, version] of Object.entries({ boot: 3, app: 7 })) {
      runTo(`${name}_leaf`);
      const { pc } = machine.processor;
      const file = expect.stringContaining(`${name}.c`);
      expect(new LineTable(firmware).at(pc)).toEqual({ file, line: 2 });
      expect(new FrameTable(firmware).at(pc)).toBeDefined();
      stepUntil(() => machine.processor.pc >= pc + 8);
      expect(inspector.frames()[1]).toMatchObject({ function: 'Reset_Handler', file, line: 4 });
      expect(inspector.evaluate('twice', 0).number).toBe(2 * version);
      expect(inspector.evaluate('version', 0).number).toBe(version);
    }
  });
});
