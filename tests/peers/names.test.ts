import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { demangle } from '../../emulator/firmware/names/demangle';
import { MANGLED } from '../../emulator/firmware/names/testing/samples';
import { describeWith } from '../support/describe-with';
import { runProcess } from '../support/process';
import { sdk } from '../support/sdk';
import { toolPath } from '../support/tools';

/** For Rust, `--no-verbose` leaves out the hashes. For C++ it would shorten the standard library's names. */
async function byPeer(names: string[], ...flags: string[]): Promise<string[]> {
  const { stdout } = await runProcess(toolPath('c++filt'), ['--no-params', ...flags], { input: names.join('\n') });
  return stdout.trimEnd().split('\n');
}

describeWith(['c++filt'], 'demangled names, against c++filt', () => {
  it('agree on samples of C++ and Rust', async () => {
    expect(MANGLED.map(demangle)).toEqual(await byPeer(MANGLED, '--no-verbose'));
  });

  it("agree on the SDK's C++ library", async () => {
    const archive = readFileSync(path.join(sdk.libraries, 'libcxx.a'), 'latin1');
    const names = [...new Set(archive.match(/(?<=\0)_Z\w+(?=\0)/g))];
    expect(names.length).toBeGreaterThan(100);
    expect(names.map(demangle)).toEqual(await byPeer(names));
  });
});
