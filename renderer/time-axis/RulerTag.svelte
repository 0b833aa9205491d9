<!-- @component A coloured label on the ruler, centred on `x` as far as the ruler's ends allow, with a cross to close it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from '../widgets/Icon.svelte';

  interface Props {
    x: number;
    pixels: number;
    colour: 'accent' | 'warning';
    closeLabel: string;
    onclose(): void;
    children: Snippet;
  }

  let { x, pixels, colour, closeLabel, onclose, children }: Props = $props();
  let width = $state(0);
</script>

<div
  style:left="{Math.max(0, Math.min(pixels - width, x - width / 2))}px"
  style:background="var(--{colour})"
  bind:offsetWidth={width}
>
  {@render children()}
  <button aria-label={closeLabel} onclick={onclose}><Icon name="close" size={10} /></button>
</div>

<style>
  div {
    position: absolute;
    top: 1px;
    display: flex;
    gap: 5px;
    height: 17px;
    padding: 0 4px 0 6px;
    border-radius: 4px;
    color: var(--on-accent);
    font-size: 10.5px;
    font-weight: 600;
    white-space: nowrap;
    pointer-events: auto;
  }

  div > :global(button) {
    display: flex;
    align-items: center;
    gap: 4px;
  }
</style>
