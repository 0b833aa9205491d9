<!-- @component The firmware that is on the board, and how much of each memory it takes. -->
<script lang="ts">
  import type { FirmwareView } from '../../main/protocol/target';
  import { revealPanel } from '../dock/dock';
  import { byteSize, grouped } from '../format';
  import Icon from '../widgets/Icon.svelte';

  let { firmware }: { firmware: FirmwareView } = $props();
</script>

<section>
  <button title="Show its instructions" onclick={() => revealPanel('disassembly')}>
    <Icon name="chip" size={12} /><span class="truncate">{firmware.fileName}</span>
  </button>
  {#each firmware.memories as { role, name, used, size } (name)}
    {@const label = firmware.memories.filter((other) => other.role === role).length > 1 ? name : role}
    {@const share = (100 * used) / size}
    {@const words = `${grouped(used)} of ${grouped(size)} bytes (${share.toFixed(1)}%) in ${name}`}
    <p role="meter" aria-label={label} aria-valuenow={used} aria-valuemax={size} aria-valuetext={words} title={words}>
      <span class="truncate">{label}</span><i style:--used="max(2px, {share}%)"></i><b>{byteSize(used)}</b>
    </p>
  {/each}
</section>

<style>
  section {
    padding: 4px 10px 5px;
    border-top: 1px solid var(--rule);
    color: var(--muted);
    font-size: 11px;
  }

  button {
    display: flex;
    align-items: center;
    gap: 5px;
    max-width: 100%;
  }

  button:hover {
    color: var(--accent);
  }

  p {
    display: grid;
    grid-template-columns: 34px 1fr 50px;
    align-items: center;
    gap: 4px;
    margin: 0;
  }

  i {
    height: 4px;
    border-radius: 2px;
    background: linear-gradient(90deg, var(--accent) var(--used), var(--border) 0);
  }

  b {
    font-weight: 400;
    text-align: right;
    white-space: nowrap;
  }
</style>
