import { attempt } from '../../../emulator/debugger/values/value';
import type { Handlers } from '../../protocol/bridge';
import type { debugRequests } from '../../protocol/debug-requests';
import { goesBack } from '../debug/plans';
import type { Runner } from '../runner';

export function debugHandlers(runner: Runner): Handlers<typeof debugRequests> {
  return {
    'run.start'() {
      runner.gdb.skipBkpt();
      runner.start();
    },
    'run.pause': () => runner.pause(),
    'run.step'() {
      if (!runner.gdb.skipBkpt()) runner.step();
    },
    'run.move'(move) {
      if (!goesBack(move)) runner.gdb.skipBkpt();
      return runner.move(move);
    },
    'run.reset': () => runner.reset(),
    'run.stop'() {
      runner.pause();
      runner.reset();
    },
    'run.speed': (speed) => runner.setSpeed(speed),
    'debug.traps': (traps) => runner.setTraps(traps),
    'debug.checkCondition': ({ condition }) =>
      attempt(
        () => void (condition !== '' && runner.simulation?.inspector.condition(condition)),
        ({ message }) => message,
      ),
    'debug.options': (options) => runner.setOptions(options),
    'debug.gdb': ({ port }) => runner.gdb.serve(port),
    'debug.faults': () => runner.simulation?.transcript.faults ?? [],
  };
}
