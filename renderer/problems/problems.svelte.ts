import { build } from '../workspace/build.svelte';

class Problems {
  /** Whether the panel shows what the build printed, in place of the list. */
  showsOutput = $state(false);

  /** Changes less often than the status that holds it. */
  private readonly text = $derived(JSON.stringify(build.status.problems));
  /** From the last build. */
  readonly listed = $derived(JSON.parse(this.text) as typeof build.status.problems);
  /** Those that belong to a line. */
  readonly all = $derived(this.listed.flatMap(({ place, ...problem }) => (place ? [{ ...place, ...problem }] : [])));
  readonly errors = $derived(this.listed.filter(({ severity }) => severity === 'error').length);
  readonly warnings = $derived(this.listed.filter(({ severity }) => severity === 'warning').length);
}

export const problems = new Problems();
