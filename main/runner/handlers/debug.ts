import { attempt } from '../../../emulator/debugger/values/value';
import type { Handlers } from '../../protocol/bridge';
import type { debugRequests } from '../../protocol/debug-requests';
import { done } from '../../protocol/result';
import { goesBack } from '../debug/plans';
import type { Runner } from '../runner';

export function debugHandlers(runner: Runner): Handlers<typeof debugRequests> {
  return {
    'run.start'() {
      runner.control?.skipBkpt();
      runner.start();
    },
    'run.pause': () => runner.pause(),
    'run.step'() {
      if (!runner.control?.skipBkpt()) runner.step();
    },
    'run.move'(move) {
      const hasSkipped = !goesBack(move) && runner.control?.skipBkpt();
      return hasSkipped && (move.kind === 'into' || move.kind === 'over') ? done : runner.move(move);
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
