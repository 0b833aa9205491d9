<script lang="ts">
  import { type ChartStyle, type Series, TimeChart } from './time-chart';

  interface Props {
    label: string;
    style: ChartStyle;
    span: number;
    series: Series[];
  }

  let { label, style, span, series }: Props = $props();

  function plot(canvas: HTMLCanvasElement) {
    const chart = new TimeChart(canvas, style);
    $effect(() => {
      // Setting a canvas's font lays out the page, so this waits until the other views have made their changes.
      const frame = requestAnimationFrame(chart.draw.bind(chart, span, series));
      return () => cancelAnimationFrame(frame);
    });
    return () => chart.destroy();
  }
</script>

<div role="img" aria-label={label}><canvas {@attach plot}></canvas></div>

<style>
  div {
    position: relative;
    min-width: 0;
    min-height: 0;
  }
</style>
