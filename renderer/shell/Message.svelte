<script lang="ts">
  import Icon, { type IconName } from '../widgets/Icon.svelte';
  import type { StatusWords } from './describe-status';

  interface Props {
    tone: StatusWords['tone'];
    icon?: IconName;
    heading?: string;
    text: string;
    action?: { label: string; perform(): unknown };
    ondismiss?: () => void;
  }

  let { tone, icon = 'alert', heading, text, action, ondismiss }: Props = $props();
</script>

<div role="alert" style:--tone="var(--{tone === 'quiet' ? 'muted' : tone})">
  <span><Icon name={icon} size={16} /></span>
  <p>
    {#if heading}<strong>{heading}.</strong>{/if}
    {text}
  </p>
  {#if action}<button class="button primary" onclick={action.perform}>{action.label}</button>{/if}
  {#if ondismiss}
    <button class="icon-button" aria-label="Dismiss" onclick={ondismiss}><Icon name="close" /></button>
  {/if}
</div>

<style>
  div {
    display: flex;
    align-items: flex-start;
    gap: 9px;
    padding: 7px 7px 7px 11px;
    border: 1px solid var(--tone);
    border-radius: 7px;
    background: var(--control);
    box-shadow: var(--shadow);
  }

  span {
    display: flex;
    margin-top: 3px;
    color: var(--tone);
  }

  p {
    flex: 1;
    max-height: 160px;
    margin: 2px 0;
    overflow: auto;
    font-size: 12.5px;
    white-space: pre-line;
    overflow-wrap: anywhere;
  }
</style>
