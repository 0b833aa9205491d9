import { type Change, stores } from '../../../emulator/debugger/values/assignment';
import type { FrameChoice } from '../../../emulator/debugger/values/source-inspector';
import { attempt } from '../../../emulator/debugger/values/value';
import type { Handlers } from '../../protocol/bridge';
import { done, failure, type Result } from '../../protocol/result';
import type { valueRequests } from '../../protocol/value-requests';
import type { Runner } from '../runner';
import type { Simulation } from '../simulation';
import { PlotRecorder } from '../values/plot-recorder';
import { findMemory, readMemory } from '../values/read-memory';
import { readHover, readTrees } from '../values/read-values';

/** CMSIS has names of its own for these. */
const sysTickNames: Record<string, string | undefined> = { CSR: 'CTRL', RVR: 'LOAD', CVR: 'VAL' };

/** By its name on the board, or as the SDK's header spells that. */
function registersOf({ registers }: Simulation, name: string) {
  const block = registers.list().find((each) => each.name.toUpperCase().replace(/\W+/g, '_') === name);
  const found = registers.describe(name) ?? (block && registers.describe(block.name));
  return name === 'SysTick' ? found?.map((each) => ({ ...each, name: sysTickNames[each.name] ?? each.name })) : found;
}

export function valueHandlers(runner: Runner): Handlers<typeof valueRequests> {
  let plotted: string[] = [];
  let plots: PlotRecorder | undefined;
  runner.powerOnListeners.push((simulation) => {
    simulation.inspector.findPeripheral = (name) => registersOf(simulation, name);
    plots = new PlotRecorder(simulation);
    plots.choose(plotted);
  });

  const seen = (frame: FrameChoice) => (runner.running ? 'globals' : frame);
  const ifLoaded = <T>(read: (simulation: Simulation) => T) => runner.simulation && read(runner.simulation);

  function edit(changesFor: (simulation: Simulation) => Change[]): Result {
    const apply = (simulation: Simulation) => {
      const results = changesFor(simulation).map((change) => runner.input(() => change));
      return results.find(({ ok }) => !ok) ?? done;
    };
    return attempt(
      () => ifLoaded(apply) ?? failure('No firmware is loaded.'),
      ({ message }) => failure(message),
    );
  }

  return {
    'values.read': (request) =>
      ifLoaded(({ inspector, machine }) => ({
        cycles: machine.processor.scheduler.now,
        ...readTrees(inspector, { ...request, frame: seen(request.frame) }),
      })),
    'values.hover': (request) =>
      ifLoaded(({ inspector }) => readHover(inspector, { ...request, frame: seen(request.frame) })) ?? [],
    'values.assign': ({ frame, to, from }) =>
      edit(({ inspector }) => inspector.valuesIn(seen(frame)).assignment(to, from)),
    'memory.find': ({ frame, expression }) =>
      ifLoaded(({ inspector }) => findMemory(inspector, seen(frame), expression)),
    'memory.read': (range) => ifLoaded(({ machine, firmware }) => readMemory(machine.processor.core, firmware, range)),
    'memory.write': ({ address, size, value }) =>
      edit(({ machine, inspector }) => {
        return stores(machine.processor.core, address, inspector.debuggee.memory.encode(BigInt(value), size, address));
      }),
    'plots.choose': ({ expressions }) => {
      plotted = expressions;
      plots?.choose(expressions);
    },
    'plots.read': (view) => ifLoaded(() => plots?.read(view)),
    'stacks.read': () => ifLoaded(({ inspector }) => ({ mainStack: inspector.mainStack(), tasks: inspector.tasks() })),
  };
}
