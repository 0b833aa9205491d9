import { bit, bits, type Registers } from '../../memory/registers';

export const UNLOCK_KEY = 0xc5ac_ce55;

export const lockLayout = {
  LAR: { at: 0xfb0, about: '0xC5ACCE55 unlocks, and anything else locks', fields: { KEY: bits(31, 0, 'wo') } },
  LSR: { at: 0xfb4, reset: 3, fields: { PRESENT: bit(0, 'ro'), LOCKED: bit(1, 'ro') } },
};

export const claimLayout = {
  CLAIMSET: { at: 0xfa0, reset: 0xf, about: 'Write 1 to claim a tag', fields: { TAGS: bits(3, 0, 'ro') } },
  CLAIMCLR: { at: 0xfa4, about: 'The claimed tags. Write 1 to give one up', fields: { TAGS: bits(3, 0, 'w1c') } },
};

export const constant = (at: number, reset: number) => ({ at, reset, fields: { VALUE: bits(31, 0, 'ro') } });

export function connectLock({ LAR, LSR }: Registers<typeof lockLayout>): void {
  LAR.bind({ write: (key) => (LSR.LOCKED = Number(key !== UNLOCK_KEY)) });
}

export function connectClaims({ CLAIMSET, CLAIMCLR }: Registers<typeof claimLayout>): void {
  CLAIMSET.onWrite((written) => (CLAIMCLR.TAGS |= written));
}
