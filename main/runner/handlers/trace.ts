import type { Handlers } from '../../protocol/bridge';
import type { traceRequests } from '../../protocol/trace-requests';
import { noFirmware } from '../no-firmware';
import type { Runner } from '../runner';
import { type TraceChoices, Tracer } from '../trace/tracer';

export function traceHandlers(runner: Runner): Handlers<typeof traceRequests> {
  const choices: TraceChoices = {
    switches: { viewer: false, exceptions: false, samples: false, instructions: false },
    watched: '',
  };
  let latest: Tracer | undefined;
  runner.powerOnListeners.push((simulation) => (latest = new Tracer(simulation, choices)));
  const tracer = () => runner.simulation && latest;
  return {
    'trace.status': () => tracer()?.status(),
    'trace.switch': (choice) => tracer()?.flip(choice, (input) => runner.input(input)) ?? noFirmware,
    'trace.lookBack'() {
      const result = tracer()?.lookBack() ?? noFirmware;
      runner.changed();
      return result;
    },
    'trace.watch': ({ text }) => tracer()?.watch(text.trim()) ?? noFirmware,
    'trace.port': (choice) => tracer()?.port(choice),
    'trace.page': (choice) => tracer()?.page(choice),
  };
}
