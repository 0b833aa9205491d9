/** DWARF for the Arm Architecture numbers R0 to R15 from 0, S0 to S31 from 64, and the D registers from 256. */
export const FIRST_SINGLE = 64;
export const FIRST_DOUBLE = 256;

/** The R or S registers that make up a register, low word first. None, if a Cortex-M4F has no such register. */
export function registerWords(register: number): number[] {
  if (register < 16 || (register >= FIRST_SINGLE && register < FIRST_SINGLE + 32)) return [register];
  const low = FIRST_SINGLE + 2 * (register - FIRST_DOUBLE);
  return register >= FIRST_DOUBLE && register < FIRST_DOUBLE + 16 ? [low, low + 1] : [];
}
