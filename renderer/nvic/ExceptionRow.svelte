<script lang="ts">
  import type { NamedException, NamedNvicView } from '../../main/protocol/frame';
  import type { Args } from '../../main/protocol/requests';
  import { count, hex } from '../format';
  import { app } from '../state/app.svelte';
  import { trackChanges } from '../state/changes.svelte';
  import { firstIrq, maskText, nameOf, waitText } from './explain';
  import SpreadCells from './SpreadCells.svelte';

  interface Props {
    exception: NamedException;
    nvic: NamedNvicView;
    /** Where the mask's line runs, if it touches this row. */
    maskLine: 'above' | 'below' | undefined;
  }

  let { exception, nvic, maskLine }: Props = $props();

  const { number, name, priority, enabled, pending, active } = $derived(exception);
  /** As NVIC_SetPriority counts it. */
  const step = $derived(256 >> nvic.priorityBits);
  const level = $derived(priority / step);
  const preemptedBy = $derived(active ? nvic.nesting.at(nvic.nesting.indexOf(number) + 1) : undefined);
  const masked = $derived(nvic.mask !== undefined && priority >= nvic.mask.priority);
  const changed = trackChanges(() => [exception.entries]);
  const note = $derived.by(() => {
    if (exception.waiting) return waitText(exception.waiting, nvic);
    if (active) return preemptedBy === undefined ? 'Running' : `Preempted by ${nameOf(nvic, preemptedBy)}`;
    return exception.handlerName ?? (exception.handler ? hex(exception.handler) : 'No handler');
  });

  const edit = (change: Args<'core.edit'>) => void app.request('core.edit', change);

  function reprioritise({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    if (input.validity.valid) edit({ kind: 'exception-priority', number, priority: input.valueAsNumber * step });
    else input.valueAsNumber = level;
  }
</script>

<tr class:active class:pending class:masked class={maskLine}>
  <th scope="row" class="truncate" title="{name}: exception {number}">{name}</th>
  <td class="number muted">{number >= firstIrq ? number - firstIrq : ''}</td>
  <td class="number">
    {#if exception.canReprioritise}
      <input
        type="number"
        required
        min="0"
        max={256 / step - 1}
        value={level}
        aria-label="Priority of {name}"
        title="0 is most urgent, {256 / step - 1} least. The register holds {hex(priority, 2)}."
        onchange={reprioritise}
      />
    {:else}<span class="fixed" title="Fixed">{String(priority).replace('-', '−')}</span>{/if}
  </td>
  <td class="number muted">{exception.canReprioritise ? `${exception.group} · ${exception.subPriority}` : ''}</td>
  <td class="state">
    <button
      role="switch"
      aria-label="Enable {name}"
      aria-checked={enabled}
      disabled={!exception.canDisable}
      onclick={() => edit({ kind: 'exception-enabled', number, enabled: !enabled })}
    ></button>
  </td>
  <td class="state">
    <button
      class="pend"
      aria-label="Pend {name}"
      aria-pressed={pending}
      title={exception.canPend ? (pending ? 'Clear the pending state' : 'Make it pending') : undefined}
      disabled={!exception.canPend}
      onclick={() => edit({ kind: 'exception-pending', number, pending: !pending })}
    ></button>
  </td>
  <td class="state"><span class="lamp" role="img" aria-label={active ? 'active' : 'not active'}></span></td>
  <td class="number taken" class:muted={!changed(0)} class:fresh={changed(0)}>{count(exception.entries)}</td>
  <SpreadCells name="Latency" spread={exception.latency} essential />
  <SpreadCells name="Duration" spread={exception.duration} />
  <td class="note">
    <div class="truncate" title={note}>{note}</div>
    {#if maskLine && nvic.mask}
      <mark title="Exceptions below this line are held off">{maskText(nvic.mask)}</mark>
    {/if}
  </td>
</tr>

<style>
  tr {
    height: clamp(14px, (100cqh - 20px) / 10.5, 22px + 1cqh);
  }

  tr:hover {
    background: var(--hover);
  }

  tr.masked {
    background: repeating-linear-gradient(135deg, var(--hover) 0 2px, transparent 2px 7px);
  }

  tr.active {
    background: var(--accent-soft);
  }

  th,
  td {
    padding: 0 4px;
    box-shadow: var(--mask-line, none);
    line-height: 14px;
    white-space: nowrap;
  }

  .above {
    --mask-line: inset 0 2px var(--warning);
  }

  .below {
    --mask-line: inset 0 -2px var(--warning);
  }

  th {
    padding-left: 10px;
    font-weight: 550;
    text-align: left;
  }

  .number {
    text-align: right;
  }

  .muted,
  .note {
    color: var(--muted);
  }

  .fresh {
    color: var(--accent);
  }

  .note {
    position: relative;
    padding: 0 2px 0 10px;
    font-size: 11px;
  }

  .active .note {
    color: var(--accent);
    font-weight: 550;
  }

  .pending .note {
    color: var(--warning);
    font-weight: 550;
  }

  mark {
    position: absolute;
    top: -6px;
    right: 0;
    z-index: 2;
    padding: 0 5px;
    border-radius: 3px 0 0 3px;
    background: var(--warning);
    color: var(--surface);
    font: 700 8px/10px var(--sans);
  }

  .below mark {
    top: auto;
    bottom: -4px;
  }

  input {
    width: 42px;
    height: clamp(13px, 8cqh, 16px);
    vertical-align: top;
    padding-left: 2px;
    border-radius: 3px;
    box-shadow: inset 0 0 0 1px var(--border);
    text-align: right;
  }

  input::-webkit-inner-spin-button {
    width: 12px;
    margin-left: 2px;
  }

  input:invalid {
    outline: 2px dashed var(--error);
  }

  .fixed {
    padding-right: 14px;
    color: var(--muted);
  }

  .state > * {
    display: block;
    width: 12px;
    height: 12px;
    margin: auto;
    border-radius: 6px;
    outline-offset: 1px;
  }

  button:disabled {
    opacity: 0.35;
  }

  button[role='switch'] {
    width: 22px;
    background: radial-gradient(circle at 6px, var(--surface) 3.5px, transparent 4.5px) var(--faint);
  }

  button[aria-checked='true'] {
    background: radial-gradient(circle at 16px, var(--surface) 3.5px, transparent 4.5px) var(--accent);
  }

  button.pend {
    width: 13px;
    height: 13px;
    border: 1.5px solid var(--faint);
    border-radius: 3px;
  }

  .pend:hover:enabled {
    border-color: var(--warning);
  }

  .pending .pend {
    border-color: var(--warning);
    background: var(--warning);
  }

  .lamp {
    background: var(--border);
    scale: 0.35;
  }

  .active .lamp {
    background: var(--accent);
    scale: 0.9;
  }

  @container (max-height: 190px) {
    tr {
      font-size: 11px;
    }
  }
</style>
