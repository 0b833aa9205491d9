import type { Handlers } from '../../protocol/bridge';
import type { debugRequests } from '../../protocol/debug-requests';
import type { Runner } from '../runner';

export function debugHandlers(runner: Runner): Handlers<typeof debugRequests> {
  return {
    'run.start': () => runner.start(),
    'run.pause': () => runner.pause(),
    'run.step': () => runner.step(),
    'run.reset': () => runner.reset(),
    'run.speed': (speed) => runner.setSpeed(speed),
  };
}
