import { expect, it } from 'vitest';
import { buildWithSdk } from '../support/sdk';
import { readFirmware, Rig } from './rig';

const source = `volatile int stage;
static void advance(void) {
  stage = stage + 10;
}
int main(void) {
  stage = 1;
  advance();
  stage = 2;
}`;
const CALL_LINE = 7;

it('stops at a line that is only an inlined call, before that call has done anything', async () => {
  const rig = new Rig(readFirmware(await buildWithSdk(source, 'mps2-an386', ['-O2'])));
  const { lines } = rig.session;
  const names = lines.files.filter((name) => name.endsWith('main.c'));
  expect(lines.place(names, CALL_LINE)?.line, 'the line has no code of its own').toBe(CALL_LINE + 1);
  rig.session.setBreakpoints('window', [{ id: 1, ...lines.placeEvenIfInlined(names, CALL_LINE)! }]);
  expect(rig.go('continue').reason).toBe('breakpoint');
  expect([rig.line, rig.word('stage')]).toEqual([CALL_LINE, 1]);
});
