<script lang="ts">
  import { indentUnit } from '@codemirror/language';
  import { commands } from './commands';
  import { editors } from './editors.svelte';
  import { languageOf } from './languages/languages';
  import type { Tab } from './tabs/tab.svelte';

  const lineEndNames = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

  function placeIn({ state }: Tab): string {
    const { head } = state.selection.main;
    const line = state.doc.lineAt(head);
    return `Ln ${line.number}, Col ${head - line.from + 1}`;
  }

  /** With `usual`, even what nearly every file has. */
  function formatOf({ disk }: Tab, usual: boolean): string[] {
    if (disk.kind !== 'text') return [];
    const { encoding, byteOrderMark, lineEnd } = disk.format;
    const words = [
      encoding === 'UTF-8' && byteOrderMark ? 'UTF-8 with BOM' : encoding,
      disk.mixedLineEnds ? 'mixed line ends' : lineEndNames[lineEnd],
    ];
    return words.filter((word) => usual || (word !== 'UTF-8' && word !== 'LF'));
  }

  function describe(tab: Tab): string {
    const unit = tab.state.facet(indentUnit);
    return [languageOf(tab.path).name, unit === '\t' ? 'tabs' : `${unit.length} spaces`, ...formatOf(tab, true)].join(
      ', ',
    );
  }
</script>

{#if editors.active}
  <button title="{describe(editors.active)}. Click to go to a line" onclick={commands['editor.goToLine'].perform}>
    {[placeIn(editors.active), ...formatOf(editors.active, false)].join(' · ')}
  </button>
{/if}

<style>
  button {
    flex: none;
    white-space: nowrap;
    font-variant-numeric: tabular-nums;
  }

  button:hover {
    color: var(--text);
  }
</style>
