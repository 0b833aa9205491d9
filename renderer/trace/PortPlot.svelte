<script lang="ts">
  import { elapsed } from '../format';

  let { label, seconds, values }: { label: string; seconds: number[]; values: number[] } = $props();

  const [least, most] = $derived([Math.min(...values), Math.max(...values)]);
  const [from, to] = $derived([seconds[0], seconds[seconds.length - 1]]);
  const yOf = (value: number) => (most === least ? 50 : (100 * (most - value)) / (most - least));
  const points = $derived(
    from === to
      ? `0,${yOf(values[0])} 100,${yOf(values[0])}`
      : values.map((value, at) => `${(100 * (seconds[at] - from)) / (to - from)},${yOf(value)}`).join(' '),
  );
  const written = (value: number) => String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
</script>

{#if values.length > 0}
  <div class="plot">
    <div class="values"><span>{written(most)}</span><span>{written(least)}</span></div>
    <svg role="img" aria-label={label} viewBox="0 0 100 100" preserveAspectRatio="none">
      {#if least < 0 && most > 0}<line x1="0" x2="100" y1={yOf(0)} y2={yOf(0)} />{/if}
      <polyline {points} />
    </svg>
    <div class="times">
      <span>{elapsed(from)}</span>
      <span>latest <b>{written(values[values.length - 1])}</b></span>
      <span>{elapsed(to)}</span>
    </div>
  </div>
{:else}
  <p>None of these writes is a finite float. Choose another format.</p>
{/if}

<style>
  .plot {
    display: grid;
    grid-template: minmax(0, 1fr) auto / auto minmax(0, 1fr);
    gap: 2px 6px;
    padding: 8px 10px 3px 8px;
    color: var(--muted);
    font-size: 10px;
    font-variant-numeric: tabular-nums;
  }

  .values,
  .times {
    display: flex;
    justify-content: space-between;
  }

  .values {
    flex-direction: column;
    min-width: 5ch;
    text-align: right;
  }

  .times {
    grid-column: 2;
  }

  b {
    color: var(--text);
  }

  svg {
    width: 100%;
    height: 100%;
    overflow: visible;
    border-bottom: 1px solid var(--border);
    border-left: 1px solid var(--border);
  }

  line,
  polyline {
    fill: none;
    stroke: var(--border);
    vector-effect: non-scaling-stroke;
  }

  polyline {
    stroke: var(--accent);
    stroke-linejoin: round;
    stroke-width: 1.5;
  }

  p {
    place-self: center;
    color: var(--muted);
  }
</style>
