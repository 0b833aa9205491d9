<script lang="ts">
  import type { Problem } from '../../main/protocol/workspace-build';
  import { editors } from '../editor/editors.svelte';
  import { fileNameOf } from '../editor/tabs/labels';
  import { app } from '../state/app.svelte';
  import Empty from '../widgets/Empty.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { arrowKeys } from '../workspace/arrow-keys';
  import { build } from '../workspace/build.svelte';
  import { problems } from './problems.svelte';

  const icons = { error: 'error', warning: 'alert', note: 'minus' } as const;
  const output = $derived(build.status.output);
  let followsEnd = true;

  function show({ place }: Problem) {
    if (place) void editors.open(place.path, place);
    else problems.showsOutput = true;
  }

  function keepAtEnd(element: HTMLElement) {
    if (output && followsEnd) element.scrollTop = element.scrollHeight;
  }

  function onscroll({ currentTarget: { scrollTop, scrollHeight, clientHeight } }: { currentTarget: HTMLElement }) {
    followsEnd = scrollHeight - scrollTop - clientHeight < 20;
  }
</script>

{#if problems.showsOutput && output !== ''}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <pre
    class="mono"
    role="log"
    aria-label="Build output"
    aria-live="off"
    tabindex="0"
    {onscroll}
    {@attach keepAtEnd}>{output}</pre>
{:else if problems.listed.length > 0}
  <ul aria-label="Problems" {@attach arrowKeys('button')}>
    {#each problems.listed as problem, index (index)}
      {@const { severity, message, place } = problem}
      <li>
        <button class={severity} title={place?.path} tabindex={index === 0 ? 0 : -1} onclick={() => show(problem)}>
          <span role="img" aria-label={severity}><Icon name={icons[severity]} /></span>
          <span class="message">{message}</span>
          {#if place}<small>{fileNameOf(place.path)}:{place.line}:{place.column}</small>{/if}
        </button>
      </li>
    {/each}
  </ul>
{:else if build.running}
  <Empty>Building…</Empty>
{:else if build.status.ending === 'succeeded'}
  <Empty>The build found no problems.</Empty>
{:else if app.target?.project}
  <Empty>Press Build, and any errors and warnings will be listed here.</Empty>
{:else}
  <Empty>Open a project or an example to build it.</Empty>
{/if}

<style>
  ul,
  pre {
    height: 100%;
    margin: 0;
    padding: 4px;
    overflow: hidden auto;
    list-style: none;
  }

  pre {
    padding: 6px 10px;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }

  button {
    display: flex;
    align-items: baseline;
    gap: 7px;
    width: 100%;
    padding: 3px 6px;
    border-radius: 4px;
    text-align: left;
  }

  button:hover {
    background: var(--hover);
  }

  [role='img'] {
    display: flex;
    align-self: start;
    padding-top: 1px;
  }

  .error [role='img'] {
    color: var(--error);
  }

  .warning [role='img'] {
    color: var(--warning);
  }

  .note {
    padding-left: 27px;
    color: var(--muted);
  }

  .message {
    flex: 1;
    overflow-wrap: anywhere;
  }

  small {
    color: var(--muted);
    font-size: 11px;
    white-space: nowrap;
  }
</style>
