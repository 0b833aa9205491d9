import { bits } from '../../../emulator/memory/registers';
import { drivePort } from '../../pins/port';
import { peripheral } from '../peripheral';

/** The shapes of 0 to F, with segment a in bit 0. */
const GLYPHS = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71];

const digit = (index: number) => ({
  at: 4 * index,
  about: 'Bits 0 to 6 are segments a to g, and bit 7 is the point',
  fields: { SEGMENTS: bits(7, 0, 'rw') },
});

/** Eight pins a digit, from the left. */
export const sandboxSegments = peripheral(
  {
    title: 'Four-digit 7-segment driver',
    pins: 32,
    registers: {
      DIGIT0: digit(0),
      DIGIT1: digit(1),
      DIGIT2: digit(2),
      DIGIT3: digit(3),
      HEX: { at: 0x10, about: 'Shows a number in hexadecimal', fields: { NUMBER: bits(15, 0, 'wo') } },
      DECIMAL: { at: 0x14, about: 'Shows a number in decimal', fields: { NUMBER: bits(31, 0, 'wo') } },
    },
  },
  (r, { pins, derive }) => {
    const fromTheRight = [r.DIGIT3, r.DIGIT2, r.DIGIT1, r.DIGIT0];
    const show = (number: number, radix: number, leadingZeros: boolean) =>
      fromTheRight.forEach((register, place) => {
        const rest = Math.floor(number / radix ** place);
        register.SEGMENTS = rest > 0 || place === 0 || leadingZeros ? GLYPHS[rest % radix] : 0;
      });
    r.HEX.onWrite(() => show(r.HEX.NUMBER, 16, true));
    r.DECIMAL.onWrite(() => show(r.DECIMAL.NUMBER, 10, false));
    derive(() =>
      drivePort(
        pins,
        fromTheRight.reduce((levels, { SEGMENTS }) => (levels << 8) | SEGMENTS, 0),
      ),
    );
  },
);
