import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';

const [light, dark] = readFileSync(new URL('../../renderer/theme.css', import.meta.url), 'utf8').split(
  "[data-theme='dark']",
);

/** Linear RGB as it is seen, by Machado, Oliveira and Fernandes (2009), at full severity. */
const visions = {
  protanopia: [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
  ],
  deuteranopia: [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881],
  ],
  tritanopia: [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.3039],
  ],
};
const toXyz = [
  [0.4124, 0.3576, 0.1805],
  [0.2126, 0.7152, 0.0722],
  [0.0193, 0.1192, 0.9505],
];
const white = [0.9505, 1, 1.089];

const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, weight, at) => sum + weight * vector[at], 0));

function lab(rgb) {
  const clipped = rgb.map((part) => Math.min(1, Math.max(0, part)));
  const [x, y, z] = times(toXyz, clipped)
    .map((part, at) => part / white[at])
    .map((part) => (part > 0.008856 ? Math.cbrt(part) : 7.787 * part + 16 / 116));
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

const sideBySide = [
  ['cause-first', 'cause-cpi', 'cause-lsu', 'cause-exception', 'cause-sleep'],
  ['lane-thread', 'lane-handler', 'lane-overhead', 'lane-sleep', 'cause-cpi'],
  ['good', 'warning', 'error'],
].flatMap((names) => names.flatMap((name, index) => names.slice(0, index).map((other) => [name, other])));

describe.each(Object.entries({ light, dark }))('the %s theme', (_name, css) => {
  const colour = (name) =>
    [...Buffer.from(new RegExp(`--${name}: #(\\w{6});`).exec(css)[1], 'hex')]
      .map((byte) => byte / 255)
      .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));

  it.each(Object.entries(visions))('keeps its meanings 20 apart in CIELAB, with %s', (_vision, matrix) => {
    for (const pair of sideBySide) {
      const [a, b] = pair.map((name) => lab(times(matrix, colour(name))));
      expect(Math.hypot(...a.map((part, at) => part - b[at])), pair.join(' and ')).toBeGreaterThanOrEqual(20);
    }
  });

  it("gives text WCAG's contrast of 4.5 on a panel", () => {
    for (const text of ['text', 'muted', 'faint', 'accent', 'good', 'warning', 'error', 'code-comment']) {
      const luminances = [text, 'surface'].map((name) => times(toXyz, colour(name))[1] + 0.05);
      expect(Math.max(...luminances) / Math.min(...luminances), text).toBeGreaterThanOrEqual(4.5);
    }
  });
});
