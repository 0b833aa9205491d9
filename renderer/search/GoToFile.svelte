<script lang="ts">
  import { editors } from '../editor/editors.svelte';
  import { fileNameOf } from '../editor/tabs/labels';
  import { app } from '../state/app.svelte';
  import Picker from '../workspace/Picker.svelte';
  import { search } from './search.svelte';

  /** Those that are open come first. */
  async function load() {
    const files = (await app.request('tree.files', {})) ?? [];
    const isOpen = (path: string) => Number(editors.tabAt(path) !== undefined);
    return files
      .map(({ path, label }) => ({ path, name: fileNameOf(path), place: label.slice(0, label.lastIndexOf('/') + 1) }))
      .sort((a, b) => isOpen(b.path) - isOpen(a.path));
  }
</script>

{#if search.goingToFile}
  <Picker
    title="Go to file"
    empty="There are no files. Open a project, or firmware that has sources."
    {load}
    onchoose={(path, at) => editors.open(path, at)}
    onclose={() => (search.goingToFile = false)}
  />
{/if}
