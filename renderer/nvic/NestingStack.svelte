<script lang="ts">
  import type { NamedNvicView } from '../../main/protocol/frame';
  import { nameOf } from './explain';

  let { nvic, sleeping }: { nvic: NamedNvicView; sleeping: boolean } = $props();
</script>

<div>
  <span title="What has preempted what. The top one is running.">Nesting</span>
  <ol aria-label="Nesting stack">
    <li>{sleeping && nvic.nesting.length === 0 ? 'Asleep' : 'Thread'}</li>
    {#each nvic.nesting as number (number)}
      <li class="truncate" title={nameOf(nvic, number)}>{nameOf(nvic, number)}</li>
    {/each}
  </ol>
</div>

<style>
  div {
    display: flex;
    flex: none;
    flex-direction: column;
    width: max(74px, 11cqw);
    border-left: 1px solid var(--rule);
    text-align: center;
  }

  span {
    border-bottom: 1px solid var(--rule);
    color: var(--muted);
    font-size: 10.5px;
    font-weight: 500;
    line-height: 18px;
  }

  ol {
    display: flex;
    flex: 1;
    flex-direction: column-reverse;
    gap: 2px;
    margin: 0;
    padding: 5px;
    overflow: auto;
    list-style: none;
  }

  li {
    flex: none;
    padding: 2px 3px;
    border-radius: 3px;
    background: var(--accent-soft);
    font-size: 11px;
  }

  li:first-child {
    background: var(--hover);
  }

  li:last-child:not(:first-child) {
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
  }
</style>
