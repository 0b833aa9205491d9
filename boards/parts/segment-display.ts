import { levelsOf } from '../pins/port';
import type { Described, Mount } from './mount';
import type { Part } from './part';
import { PINS_IN_A_DIGIT } from './seven-segment';

/** The eye's time constant, in seconds. */
const PERSISTENCE = 0.02;
/** A segment is seen if it glows this much, and has this share of the brightest one's glow, which hides ghosts. */
const FAINTEST = 0.005;
const CONTRAST = 0.2;

/** Digits that take turns on shared segments are shown as the eye sees them: all at once. */
export function segmentDisplay(part: Described<'segment-display'>, mount: Mount): Part {
  const { name, state, clocks } = mount;
  const [segments, commons] = [part.segments.map(mount.pin), part.commons.map(mount.pin)];
  for (const pin of segments) pin.drive('pull', part.activeLow ? 1 : undefined);
  for (const pin of commons) pin.drive('pull', part.commonsActiveLow ? 1 : undefined);
  const litSegments = () => levelsOf(segments) ^ (part.activeLow ? 2 ** segments.length - 1 : 0);
  if (commons.length === 0) return { watch: () => () => ({ type: 'seven-segment', digits: [litSegments()] }) };

  /** Bit n of `lit` is segment n % 8 of digit n / 8, and has been so since the time `since`. */
  const own = { lit: 0, since: 0, glow: new Float64Array(commons.length * PINS_IN_A_DIGIT) };
  state.record(`${name}.eye`, own);
  const glowNow = () => {
    const kept = Math.exp((own.since - clocks.seconds) / PERSISTENCE);
    return own.glow.map((glow, index) => glow * kept + ((own.lit >>> index) & 1) * (1 - kept));
  };
  const changed = () => {
    own.glow.set(glowNow());
    own.since = clocks.seconds;
    const shape = litSegments();
    const isOn = (digit: number) => (commons[digit].level === 0) === part.commonsActiveLow;
    own.lit = commons.reduce((lit, _, digit) => (isOn(digit) ? lit | (shape << (digit * PINS_IN_A_DIGIT)) : lit), 0);
  };
  for (const pin of [...segments, ...commons]) pin.onEdge(changed);

  return {
    watch: () => () => {
      const glows = glowNow();
      const threshold = Math.max(FAINTEST, CONTRAST * Math.max(...glows));
      const digits = commons.map(() => 0);
      glows.forEach((glow, index) => {
        if (glow >= threshold) digits[Math.floor(index / PINS_IN_A_DIGIT)] |= 1 << (index % PINS_IN_A_DIGIT);
      });
      return { type: 'seven-segment', digits };
    },
  };
}
