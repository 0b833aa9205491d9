import { Chart, Filler, LinearScale, LineController, LineElement, PointElement } from 'chart.js';
import { themeValue } from '../state/theme';
import type { Point } from './trace';

Chart.register(LineController, LineElement, PointElement, LinearScale, Filler);

export interface Series {
  colour: string;
  points: Point[];
}

export interface ChartStyle {
  /** Filled areas, each on top of the one before, up to 100. Otherwise a line. */
  stacked: boolean;
  /** The values that the axis spans. By default it is at least 1 to 2, which suits CPI. */
  range?(): { low: number; high: number };
  formatTick(value: number): string;
}

export const axisWidth = 40;

/** A Chart.js chart whose time axis is drawn by others. It takes the theme's colours when it is made. */
export class TimeChart {
  private readonly chart: Chart<'line', Point[]>;

  /** With a `pixelRatio` it keeps the canvas's size, and otherwise fills the canvas's parent. */
  constructor(
    canvas: HTMLCanvasElement,
    private readonly style: ChartStyle,
    pixelRatio?: number,
  ) {
    this.chart = new Chart(canvas, {
      type: 'line',
      data: { datasets: [] },
      options: {
        ...(pixelRatio && { responsive: false, devicePixelRatio: pixelRatio }),
        animation: false,
        events: [],
        parsing: false,
        normalized: true,
        maintainAspectRatio: false,
        layout: { autoPadding: false },
        elements: { point: { radius: 0 }, line: { borderJoinStyle: 'round' } },
        scales: {
          x: { type: 'linear', display: false, max: 0 },
          y: {
            type: 'linear',
            border: { display: false },
            grid: { color: themeValue('rule'), tickLength: 0 },
            ...(style.stacked ? { min: 0, max: 100 } : { suggestedMin: 1, suggestedMax: 2 }),
            afterFit: (scale) => void Object.assign(scale, { width: axisWidth, paddingTop: 5, paddingBottom: 5 }),
            ticks: {
              color: themeValue('muted'),
              font: { family: themeValue('sans'), size: 10 },
              padding: 4,
              ...(style.range ? { count: 3 } : { maxTicksLimit: 5 }),
              callback: (value) => style.formatTick(Number(value)),
            },
          },
        },
      },
    });
  }

  draw(span: number, series: Series[]): void {
    const { chart, style } = this;
    const { datasets } = chart.data;
    datasets.length = Math.min(datasets.length, series.length);
    series.forEach(({ colour, points }, index) => {
      // Stacked here: Chart.js's own stacking builds objects for each point at each update.
      const below = datasets[index - 1]?.data;
      const data = below ? points.map(({ x, y }, at) => ({ x, y: y + below[at].y })) : points;
      const look = style.stacked ? { fill: 'origin', borderWidth: 0, order: index } : { borderWidth: 1.5 };
      Object.assign((datasets[index] ??= { data }), { data, borderColor: colour, backgroundColor: colour }, look);
    });
    chart.options.scales!.x!.min = -span;
    const range = style.range?.();
    if (range) Object.assign(chart.options.scales!.y!, { min: range.low, max: range.high });
    chart.update('none');
  }

  destroy(): void {
    this.chart.destroy();
  }
}
