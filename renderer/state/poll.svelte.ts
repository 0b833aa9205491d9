import { untrack } from 'svelte';
import type { Reply } from '../../main/protocol/bridge';
import type { Args, RequestName } from '../../main/protocol/requests';
import { app } from './app.svelte';

/** While the machine runs, a slow answer is followed by a rest this many times as long, up to a limit. */
const restPerWait = 8;
const longestRestMs = 3000;

/**
 * Keeps the reply to a request fresh while the calling component is mounted, so a hidden view costs the worker nothing.
 * It asks at once for new arguments or after a halt, at most every `everyMs` as the run goes on, and never twice at a
 * time. Undefined arguments mean no reply.
 */
export function poll<Name extends RequestName>(name: Name, argsOf: () => Args<Name> | undefined, everyMs = 500) {
  let reply = $state.raw<Reply<Name>>();
  const args = $derived(argsOf());
  let due: 'no' | 'after resting' | 'now' = 'no';
  let asking = false;
  let rest: ReturnType<typeof setTimeout> | undefined;

  async function ask(): Promise<void> {
    if (app.workerDeath !== undefined) return;
    if (asking || due === 'no' || (due === 'after resting' && rest !== undefined)) return;
    clearTimeout(rest);
    [asking, due] = [true, 'no'];
    const startMs = performance.now();
    reply = args && (await app.request(name, args));
    asking = false;
    const restMs = Math.min(longestRestMs, Math.max(everyMs, restPerWait * (performance.now() - startMs)));
    rest = setTimeout(() => {
      rest = undefined;
      void ask();
    }, restMs);
    void ask();
  }

  function want(urgently: boolean): void {
    due = urgently || due === 'now' ? 'now' : 'after resting';
    void untrack(ask);
  }

  $effect(() => {
    void [args, app.run];
    want(true);
  });
  $effect(() => want(app.inspection?.status.running !== true));
  $effect(() => () => (due = 'no'));

  return {
    get reply() {
      return reply;
    },
  };
}
