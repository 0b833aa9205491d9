import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { builtInBoard, type MachineInput, type MachineOptions } from '../../boards';
import { boardFrom } from '../../boards/testing/board-text';
import type { HistoryOptions } from '../../emulator/debugger/session/history';
import type { Firmware } from '../../emulator/firmware';
import { FunctionMap } from '../../emulator/profile/functions';
import { callTrees } from '../../emulator/profile/summary';
import { isBefore } from '../../emulator/time/moment';
import { GrantedFolder } from '../../main/cli/granted-folder';
import { Random, SEED } from '../peers/instructions/random';
import { describeWith } from '../support/describe-with';
import { temporaryFolder } from '../support/folders';
import { buildWithGcc, mps2LinkerScript } from '../support/gcc';
import { examplePath } from '../support/sdk';
import { firmwareSource, readFirmware, Rig } from './rig';

/** A host that takes a millisecond over everything, so that checkpoints are many and lie where they did last time. */
function slowHost(): HistoryOptions {
  let time = 0;
  return { clock: () => (time += 1) };
}

/** A run with no debugger, to the moment that another has come to. */
function runStraight(straight: Rig, { machine }: Rig): void {
  const end = machine.processor.counters();
  for (const { input, ...moment } of [...machine.inputs, { ...end, input: undefined }]) {
    while (straight.cycles < moment.cycles) {
      if (straight.machine.run(moment.cycles).reason === 'asleep') straight.machine.idle(moment.cycles);
    }
    while (isBefore(straight.machine.processor.counters(), moment)) straight.machine.step();
    if (input) straight.machine.input(input);
  }
  if (straight.cpu.resetRequested && !machine.processor.core.cpu.resetRequested) straight.machine.step();
}

it.each([
  ['welcome', 'sandbox'],
  ['spirit-level', 'stm32f4-discovery'],
])('takes %s back to the state of a straight run, display and all', (example, name) => {
  const make = () => new Rig(readFirmware(examplePath(example)), { board: builtInBoard(name) }, slowHost());
  const [rig, straight] = [make(), make()];
  rig.go({ kind: 'go-to-time', seconds: 0.05 });
  rig.go({ kind: 'go-to-time', seconds: 0.03 });
  expect(rig.machine.processor.clocks.seconds).toBeCloseTo(0.03, 5);
  rig.go('back-line');
  runStraight(straight, rig);
  expect(rig.differencesFrom(straight)).toEqual([]);
});

describeWith(['gcc'], 'History', () => {
  const board = builtInBoard('sandbox');
  let firmware: Firmware;
  beforeAll(async () => {
    const linkerScript = mps2LinkerScript().replaceAll('4M', '64K');
    firmware = readFirmware(await buildWithGcc({ 'main.c': firmwareSource('lively.c') }, { linkerScript }));
  });
  const boot = (options: Partial<MachineOptions> = {}, history = slowHost()) =>
    new Rig(firmware, { board, ...options }, history);
  const forwardBy = (rig: Rig, cycles: number) => rig.go({ kind: 'go-to-cycle', cycle: rig.cycles + cycles });
  const typed = (bytes: number): MachineInput => ({ kind: 'console', bytes: new Uint8Array(bytes).fill(65) });

  it('lands in the state of a straight run after any mix of motions and inputs', () => {
    const random = new Random(SEED);
    const rig = boot();
    const inputs: MachineInput[] = [
      typed(2),
      { kind: 'part', name: 'BTN0', value: 1 },
      { kind: 'part', name: 'BTN0', value: 0 },
      { kind: 'memory-write', address: rig.addressOf('hash'), bytes: Uint8Array.of(1, 2, 3) },
      { kind: 'core', edit: { kind: 'special-register', name: 'basepri', value: 0x80 } },
    ];
    const reset = { id: 1, addresses: [rig.addressOf('Reset_Handler'), rig.addressOf('IRQ0_Handler')] };
    rig.session.setBreakpoints('window', [reset]);
    rig.session.setWatchpoints('gdb', [{ id: 2, address: rig.addressOf('rounds'), length: 4, access: 'write' }]);
    for (let round = 0; round < 6; round++) {
      for (let move = 0; move < 3; move++) {
        forwardBy(rig, random.below(60_000));
        rig.go(random.pick(['continue', 'instruction'] as const));
        rig.machine.input(random.pick(inputs));
      }
      const end = rig.machine.processor.counters();
      const cycle = Math.max(0, rig.cycles - 1 - random.below(80_000));
      rig.go(random.pick(['back-instruction', 'back-line', 'back-continue', { kind: 'go-to-cycle', cycle }] as const));
      expect(isBefore(rig.machine.processor.counters(), end)).toBe(true);
      if (round % 2 === 0) continue;
      const straight = boot();
      runStraight(straight, rig);
      expect(rig.differencesFrom(straight)).toEqual([]);
    }
  });

  it('goes back through the hits of a watchpoint to the start, and forwards through the same', () => {
    const rig = boot();
    forwardBy(rig, 1);
    rig.session.setWatchpoints('window', [{ id: 1, address: rig.addressOf('rounds'), length: 4, access: 'write' }]);
    const hits = (motion: 'continue' | 'back-continue') =>
      Array.from({ length: 6 }, () => ({ stop: rig.go(motion), rounds: rig.word('rounds')!, pc: rig.cpu.pc }));
    const forwards = hits('continue');
    expect(forwards.at(-1)?.rounds).toBeGreaterThan(2);
    const backwards = hits('back-continue').reverse();
    expect(backwards.map(({ stop }) => stop)).toEqual(forwards.map(({ stop }) => stop));
    expect(backwards.at(-1)).toMatchObject({ rounds: forwards[5].rounds - 1, stop: { pc: backwards[5].pc } });
    expect([rig.go('back-continue'), rig.go('back-instruction'), rig.cycles]).toEqual([
      { reason: 'history-start' },
      { reason: 'history-start' },
      0,
    ]);
    expect(hits('continue')).toEqual(forwards);
  });

  it('neither doubles nor corrupts files, console output or what is attached to it', () => {
    const run = (rewinds: boolean) => {
      const folder = temporaryFolder();
      const text = { once: '', recorded: '' };
      const onConsole = (bytes: Uint8Array, repeated: boolean) => {
        text.recorded += Buffer.from(bytes).toString();
        if (!repeated) text.once += Buffer.from(bytes).toString();
      };
      const rig = boot({ folder: new GrantedFolder(folder), onConsole });
      rig.session.history.attach({
        save: () => text.recorded.length,
        restore: (length) => (text.recorded = text.recorded.slice(0, length)),
      });
      forwardBy(rig, 100_000);
      rig.machine.input(typed(3));
      for (const cycle of rewinds ? [400_000, 50_000, 300_000, 0, 500_000] : [500_000])
        rig.go({ kind: 'go-to-cycle', cycle });
      return { ...text, file: readFileSync(path.join(folder, 'log'), 'utf8'), hash: rig.word('hash') };
    };
    const straight = run(false);
    expect(straight.file.split('\n').length).toBeGreaterThan(3);
    expect(run(true)).toEqual(straight);
  });

  it('takes the profile back, and keeps its translations', () => {
    const [rig, straight] = [boot(), boot()];
    const { processor } = rig.machine;
    for (const { machine } of [rig, straight]) machine.processor.setProfiling(new FunctionMap(firmware.symbols));
    forwardBy(rig, 800_000);
    rig.go({ kind: 'go-to-cycle', cycle: 600_000 });
    const { translatedCycles } = processor;
    rig.go({ kind: 'go-to-cycle', cycle: 620_000 });
    expect(processor.translatedCycles - translatedCycles).toBeGreaterThan(2000);
    runStraight(straight, rig);
    const [ours, theirs] = [rig, straight].map(({ machine }) => machine.processor.profile()!);
    expect(callTrees(ours)).toEqual(callTrees(theirs));
    const cycles = ({ instructions }: typeof ours) =>
      new Map([...instructions].flatMap(([address, { cycles }]) => (cycles > 0 ? [[address, cycles] as const] : [])));
    expect(cycles(ours)).toEqual(cycles(theirs));
  });

  it('stays within its budget, by thinning checkpoints and then by forgetting the oldest inputs', () => {
    const budgetBytes = 2 << 20;
    const large = boardFrom('extends: sandbox\nmemory: [{ name: sram, size: 1M }]');
    const rig = boot({ board: large }, { ...slowHost(), budgetBytes });
    const { history } = rig.session;
    const filler: MachineInput = { kind: 'memory-write', address: 0x2008_0000, bytes: new Uint8Array(20_000) };
    const runOn = (input?: MachineInput) => {
      let most = 0;
      for (let slice = 0; slice < 600; slice++, most = Math.max(most, history.bytes)) {
        if (input) rig.machine.input(input);
        rig.session.advance(rig.cycles + 3000);
        if (slice % 10 === 0) history.checkpoint();
      }
      expect(most).toBeGreaterThan(budgetBytes / 2);
      expect(most).toBeLessThanOrEqual(budgetBytes);
    };
    runOn();
    expect(history.start.cycles).toBe(0);
    runOn(filler);
    expect(rig.machine.inputs.length).toBeLessThan(budgetBytes / filler.bytes.length);
    const { cycles } = history.start;
    expect([rig.go({ kind: 'go-to-cycle', cycle: 0 }), rig.cycles]).toEqual([{ reason: 'history-start' }, cycles]);
  });
});
