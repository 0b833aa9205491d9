<!-- @component A modal dialog, open for as long as it is mounted. The classes `field`, `button` and `button-row` suit it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';
  import { modal } from './modal';

  interface Props {
    title: string;
    /** Called for Escape and the close button. */
    onclose(): void;
    /** In pixels. Without it, the content decides. */
    width?: number;
    children: Snippet;
  }

  let { title, onclose, width, children }: Props = $props();
  const id = $props.id();
</script>

<dialog aria-labelledby={id} style:width={width && `${width}px`} {@attach modal(() => onclose())}>
  <h2 {id}>{title}</h2>
  <div>{@render children()}</div>
  <!-- Last, so that the focus starts in the content. -->
  <button class="icon-button" aria-label="Close" onclick={onclose}><Icon name="close" /></button>
</dialog>

<style>
  dialog {
    display: flex;
    flex-direction: column;
    min-width: 380px;
    max-width: min(900px, 100vw - 48px);
    max-height: calc(100vh - 48px);
    padding: 0;
    border: 1px solid var(--border);
    border-radius: 10px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
    font-size: 12.5px;
  }

  h2 {
    margin: 0;
    padding: 16px 48px 8px 20px;
    font-size: 15px;
    font-weight: 600;
    overflow-wrap: anywhere;
  }

  div {
    padding: 4px 20px 18px;
    overflow: auto;
  }

  button {
    position: absolute;
    top: 15px;
    right: 14px;
  }
</style>
