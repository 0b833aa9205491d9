<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from '../widgets/Icon.svelte';
  import { closedSections } from './options.svelte';

  let { title, remark, controls, children }: { title: string; remark?: string; controls?: Snippet; children: Snippet } =
    $props();

  const open = $derived(!closedSections.value.includes(title));

  function toggle() {
    closedSections.value = open
      ? [...closedSections.value, title]
      : closedSections.value.filter((each) => each !== title);
  }
</script>

<div class="section">
  <h2>
    <button class="toggle" aria-label={title} aria-expanded={open} onclick={toggle}>
      <i class:open><Icon name="chevron" size={11} /></i>
      <span class="caption">{title}</span>
      {#if remark}<span class="remark mono truncate" title={remark}>{remark}</span>{/if}
    </button>
    {@render controls?.()}
  </h2>
  {#if open}<div class="body">{@render children()}</div>{/if}
</div>

<style>
  .section + :global(.section) {
    border-top: 1px solid var(--rule);
  }

  h2 {
    position: sticky;
    top: 0;
    z-index: 1;
    display: flex;
    align-items: center;
    margin: 0;
    padding-right: 6px;
    background: var(--surface);
    font: inherit;
  }

  .toggle {
    display: flex;
    flex: 1;
    align-items: center;
    min-width: 0;
    height: 24px;
    padding: 0 4px 0 3px;
  }

  i {
    display: flex;
    flex: 0 0 13px;
    justify-content: center;
    color: var(--muted);
    rotate: -90deg;
  }

  i.open {
    rotate: none;
  }

  .remark {
    margin-left: 6px;
    color: var(--faint);
    font-size: 10.5px;
  }

  .body {
    padding-bottom: 5px;
  }
</style>
