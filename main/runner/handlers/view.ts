import { mostChannels } from '../../protocol/analyser';
import type { Handlers } from '../../protocol/bridge';
import type { CoreEdit } from '../../protocol/frame';
import type { Args } from '../../protocol/requests';
import { done, failure, type Result } from '../../protocol/result';
import type { viewRequests } from '../../protocol/view-requests';
import { inspect, listCode } from '../inspection';
import { noFirmware } from '../no-firmware';
import type { Runner } from '../runner';
import { findMark, reduceTimeline } from '../timeline';

const exportedIntervals = 4000;

function probe(runner: Runner, { pin, attached }: Args<'analyser.probe'>): Result {
  if (!runner.simulation) return noFirmware;
  const { analyser, machine } = runner.simulation;
  if (!attached) analyser.remove(pin);
  else if (!machine.pins.some(({ name }) => name === pin)) return failure(`This board has no pin ${pin}.`);
  else if (analyser.pins.length < mostChannels) analyser.add(pin);
  else return failure(`The analyser has ${mostChannels} channels. Remove a pin first.`);
  runner.changed();
  return done;
}

function editCore(runner: Runner, edit: CoreEdit): Result {
  if (!runner.simulation) return noFirmware;
  if (!('number' in edit)) {
    if (runner.running) return failure('Pause before you change a register.');
  } else if (!inspect(runner.simulation).nvic.exceptions.some(({ number }) => number === edit.number)) {
    return failure(`This board has no exception ${edit.number}.`);
  }
  return runner.input({ kind: 'core', edit });
}

export function viewHandlers(runner: Runner): Handlers<typeof viewRequests> {
  return {
    'frame.request': () => runner.requestFrame(),
    'console.type': ({ bytes }) => void runner.input({ kind: 'console', bytes }),
    'console.end': () => void runner.input({ kind: 'console-end' }),
    'part.set': (setting) => runner.keep(`part ${setting.name}/${setting.control}`, { kind: 'part', ...setting }),
    'pins.read': () => runner.simulation?.readPins(!runner.running),
    'pin.hold': (setting) => runner.keep(`pin ${setting.name}`, { kind: 'pin', ...setting }),
    'peripheral.list': () => runner.simulation?.registers.list(),
    'peripheral.describe': ({ name }) => runner.simulation?.registers.describe(name),
    'peripheral.read': ({ name }) => runner.simulation?.registers.read(name),
    'peripheral.write': (edit) => runner.input(({ registers }) => registers.writeFor(edit)),
    'analyser.probe': (choice) => probe(runner, choice),
    'analyser.pins': () => runner.simulation?.analyser.pins ?? [],
    'analyser.read': (view) => runner.simulation?.analyser.read(view),
    'analyser.export': () => runner.simulation?.analyser.toVcd(),
    'core.edit': (edit) => editCore(runner, edit),
    'code.list': (range) => (runner.simulation ? listCode(runner.simulation, range) : []),
    'performance.watch': (watch) => runner.watchPerformance(watch),
    'performance.read': ({ from, to }) => runner.simulation?.history.recent(to - from, exportedIntervals, to),
    'timeline.read': (view) => runner.simulation && reduceTimeline(runner.simulation.recording, view),
    'timeline.find': (search) => runner.simulation && findMark(runner.simulation.recording, search),
    'profile.restart': ({ enabled }) => runner.restartProfile(enabled),
    'profile.functions': (choice) => runner.simulation?.profile.functions(choice),
    'profile.calls': ({ focus }) => runner.simulation?.profile.flameGraph(focus),
    'profile.lines': ({ file }) => runner.simulation?.profile.linesIn(file),
    'stopwatch.zero'() {
      runner.simulation?.stopwatch.zero();
      runner.changed();
    },
  };
}
