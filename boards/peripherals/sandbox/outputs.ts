import { bits } from '../../../emulator/memory/registers';
import { drivePort } from '../../pins/port';
import { peripheral } from '../peripheral';

export const sandboxOutputs = peripheral(
  {
    title: 'Eight outputs',
    pins: 8,
    registers: {
      OUT: { at: 0x0, about: 'The levels', fields: { PINS: bits(7, 0, 'rw') } },
      SET: { at: 0x4, about: 'Write 1 to set', fields: { PINS: bits(7, 0, 'wo') } },
      CLEAR: { at: 0x8, about: 'Write 1 to clear', fields: { PINS: bits(7, 0, 'wo') } },
      TOGGLE: { at: 0xc, about: 'Write 1 to invert', fields: { PINS: bits(7, 0, 'wo') } },
    },
  },
  (r, { pins, derive }) => {
    r.SET.onWrite((written) => (r.OUT.PINS |= written));
    r.CLEAR.onWrite((written) => (r.OUT.PINS &= ~written));
    r.TOGGLE.onWrite((written) => (r.OUT.PINS ^= written));
    derive(() => drivePort(pins, r.OUT.PINS));
  },
);
