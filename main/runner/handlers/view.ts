import type { Handlers } from '../../protocol/bridge';
import type { viewRequests } from '../../protocol/view-requests';
import type { Runner } from '../runner';

export function viewHandlers(runner: Runner): Handlers<typeof viewRequests> {
  return {
    'frame.request': () => runner.requestFrame(),
    'console.type': (typed) => runner.type(typed),
    'console.end': () => runner.endInput(),
    'part.set': (setting) => runner.setPart(setting),
    'pins.read': () => runner.readPins(),
    'pin.hold': (setting) => runner.holdPin(setting),
    'peripheral.list': () => runner.listPeripherals(),
    'peripheral.describe': (block) => runner.describePeripheral(block),
    'peripheral.read': (block) => runner.readPeripheral(block),
    'peripheral.write': (edit) => runner.writePeripheral(edit),
    'analyser.probe': (probe) => runner.probe(probe),
    'analyser.pins': () => runner.probedPins(),
    'analyser.read': (view) => runner.readAnalyser(view),
    'analyser.export': () => runner.exportAnalyser(),
    'core.edit': (edit) => runner.edit(edit),
    'code.list': (range) => runner.listCode(range),
    'performance.watch': (watch) => runner.watchPerformance(watch),
    'performance.read': (range) => runner.readPerformance(range),
    'timeline.read': (view) => runner.readTimeline(view),
    'timeline.find': (search) => runner.findMark(search),
    'profile.restart': (setting) => runner.restartProfile(setting),
    'profile.functions': (choice) => runner.profileFunctions(choice),
    'profile.calls': (choice) => runner.profileCalls(choice),
    'profile.lines': (choice) => runner.profileLines(choice),
    'stopwatch.zero': () => runner.zeroStopwatch(),
  };
}
