import type { Point } from '../performance/trace';

export interface Scale {
  low: number;
  high: number;
}

export function samplesOf(pairs: Float64Array): Point[] {
  return Array.from({ length: pairs.length / 2 }, (_, index) => ({ x: pairs[2 * index], y: pairs[2 * index + 1] }));
}

/** A range that holds the values, whose ends and middle are round numbers. */
export function scaleFor(samples: readonly Point[]): Scale {
  const values = samples.map(({ y }) => y).filter(Number.isFinite);
  const [least, most] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
  if (least === most) {
    const margin =
      Number.isInteger(least) && Math.abs(least) < 2 ** 50 ? 1 : 10 ** Math.floor(Math.log10(Math.abs(least)));
    return { low: least - margin, high: least + margin };
  }
  for (let power = 10 ** Math.floor(Math.log10(most / 4 - least / 4)); power > 0 && power < Infinity; power *= 10) {
    for (const half of [1, 1.5, 2, 2.5, 3, 4, 5, 7.5].map((factor) => factor * power)) {
      const low = Math.floor(least / half) * half;
      if (low + 2 * half >= most) return { low, high: low + 2 * half };
    }
  }
  return { low: least, high: most };
}

/** The corners of a line that holds each value until the next, with time counted back from `end`. */
export function stepsOf(samples: readonly Point[], end: number): Point[] {
  return samples.flatMap(({ x, y }, index) =>
    [x, samples.at(index + 1)?.x ?? end].map((time) => ({ x: time - end, y })),
  );
}

/** Short enough for the chart's axis. */
export function tickText(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e12)) return value.toExponential(0);
  const [unit, name] = size >= 1e9 ? [1e9, 'G'] : size >= 1e6 ? [1e6, 'M'] : size >= 1e5 ? [1e3, 'k'] : [1, ''];
  return `${Number((value / unit).toPrecision(unit === 1 && size >= 1 ? 5 : 4))}${name}`;
}
