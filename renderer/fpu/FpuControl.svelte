<script lang="ts">
  import type { FpuView } from '../../main/protocol/frame';
  import { hex } from '../format';
  import { app } from '../state/app.svelte';
  import Flag from '../widgets/Flag.svelte';

  let { fpu }: { fpu: FpuView } = $props();

  type Bit = [name: string, bit: number, meaning: string];
  const flagGroups: Record<string, Bit[]> = {
    Comparison: [
      ['N', 31, 'Less than'],
      ['Z', 30, 'Equal'],
      ['C', 29, 'Greater, equal or unordered'],
      ['V', 28, 'Unordered'],
    ],
    'Cumulative exceptions': [
      ['IDC', 7, 'Input denormal'],
      ['IXC', 4, 'Inexact'],
      ['UFC', 3, 'Underflow'],
      ['OFC', 2, 'Overflow'],
      ['DZC', 1, 'Division by zero'],
      ['IOC', 0, 'Invalid operation'],
    ],
    Modes: [
      ['AHP', 26, 'Alternative half precision'],
      ['DN', 25, 'Default NaN'],
      ['FZ', 24, 'Flush to zero'],
    ],
  };
  const roundingShift = 22;
  const roundings = ['RN', 'RP', 'RM', 'RZ'];
  const roundingHelp = 'Rounding: RN to nearest, RP up, RM down, RZ towards zero';

  const write = (value: number) => void app.request('core.edit', { kind: 'fpscr', value: value >>> 0 });
</script>

<div class="control">
  <span class="caption" title={hex(fpu.fpscr)}>FPSCR</span>
  {#each Object.entries(flagGroups) as [label, flags] (label)}
    <div role="group" aria-label={label}>
      {#each flags as [name, bit, meaning] (name)}
        {@const set = ((fpu.fpscr >>> bit) & 1) === 1}
        <Flag {name} {meaning} {set} editable={app.halted} ontoggle={() => write(fpu.fpscr ^ (1 << bit))} />
      {/each}
    </div>
  {/each}
  <select
    aria-label="Rounding mode"
    title={roundingHelp}
    disabled={!app.halted}
    value={(fpu.fpscr >>> roundingShift) & 3}
    onchange={({ currentTarget }) =>
      write((fpu.fpscr & ~(3 << roundingShift)) | (currentTarget.selectedIndex << roundingShift))}
  >
    {#each roundings as name, mode (name)}<option value={mode}>{name}</option>{/each}
  </select>
  <div class="stacking" role="group" aria-label="Lazy stacking">
    <Flag name="FPCA" meaning="The running code has used the FPU" set={fpu.contextActive} />
    <Flag name="ASPEN" meaning="Exceptions stack the FP context" set={fpu.automaticStacking} />
    <Flag name="LSPEN" meaning="Stacking waits until a handler uses the FPU" set={fpu.lazyStacking} />
    <Flag name="LSPACT" meaning="Stack space is reserved, and not yet filled" set={fpu.lazySavePending} />
  </div>
</div>

<style>
  .control {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 3px 6px;
    padding: 4px 8px 4px 10px;
    border-top: 1px solid var(--rule);
  }

  div[role='group'] {
    display: flex;
    gap: 2px;
  }

  .stacking {
    margin-left: auto;
  }

  select {
    padding: 0 4px;
    border-radius: 3px;
    box-shadow: inset 0 0 0 1px var(--border);
    font: 500 10px/16px var(--mono);
    opacity: 1;
    appearance: none;
  }

  @container (max-width: 570px) {
    .control {
      gap: 3px;
      padding-inline: 4px;
    }

    div[role='group'] {
      gap: 0;
    }
  }

  @container (max-height: 210px) {
    .control {
      padding-block: 2px;
    }
  }
</style>
