import { hex } from '../../emulator/hex';
import type { Board } from '../board';
import { MODELS } from '../peripherals/catalogue';
import { overlap, type Range } from '../ranges';
import type { Problem } from './problem';
import type { Path } from './source-file';

const MOST_MEMORY = 256 * 2 ** 20;
/** The grain of the bus's map, and of the MPU. */
const ALIGNMENT = 32;
export const PRIVATE_PERIPHERAL_BUS = { base: 0xe000_0000, size: 0x10_0000 };
export const BIT_BAND_ALIASES = [
  { base: 0x2200_0000, size: 0x200_0000 },
  { base: 0x4200_0000, size: 0x200_0000 },
];
const DEVICE_REGIONS = [
  { name: 'Peripheral', base: 0x4000_0000, size: 0x2000_0000 },
  { name: 'External device', base: 0xa000_0000, size: 0x4000_0000 },
  { name: 'vendor System', base: 0xe010_0000, size: 0x1ff0_0000 },
];

interface Claim extends Range {
  name: string;
  kind: 'memory' | 'peripheral' | 'unmodelled';
  path: Path;
}

const span = ({ base, size }: Range) => `${hex(base)} to ${hex(base + size - 1)}`;
const described = (claim: Claim) => `${claim.name} (${span(claim)})`;

function claimsOf({ memory, peripherals, unmodelled }: Board): Claim[] {
  const claims: Claim[] = [];
  memory.forEach(({ name, base, size, aliases = [] }, index) => {
    claims.push({ name, kind: 'memory', base, size, path: ['memory', index, 'base'] });
    aliases.forEach((alias, at) => {
      const path = ['memory', index, 'aliases', at];
      claims.push({ name: `an alias of ${name}`, kind: 'memory', base: alias, size, path });
    });
  });
  peripherals.forEach(({ name, base, model }, index) => {
    const size = MODELS.get(model)?.size;
    if (size !== undefined) claims.push({ name, kind: 'peripheral', base, size, path: ['peripherals', index, 'base'] });
  });
  unmodelled.forEach((block, index) =>
    claims.push({ ...block, kind: 'unmodelled', path: ['unmodelled', index, 'base'] }),
  );
  return claims;
}

function misplacement(claim: Claim, bitBand: boolean): string | undefined {
  const end = claim.base + claim.size;
  if (end > 2 ** 32) return 'runs past the end of the address space';
  if (overlap(claim, PRIVATE_PERIPHERAL_BUS)) {
    return `is on the private peripheral bus (${span(PRIVATE_PERIPHERAL_BUS)}), which belongs to the processor`;
  }
  const alias = bitBand ? BIT_BAND_ALIASES.find((each) => overlap(claim, each)) : undefined;
  if (alias !== undefined) return `is in a bit-band alias (${span(alias)})`;
  if (claim.base % ALIGNMENT !== 0 || claim.size % ALIGNMENT !== 0) {
    return `should have a base and a size that are multiples of ${ALIGNMENT}`;
  }
  if (
    claim.kind === 'peripheral' &&
    !DEVICE_REGIONS.some(({ base, size }) => claim.base >= base && end <= base + size)
  ) {
    const regions = DEVICE_REGIONS.map((region) => `${region.name} (${span(region)})`);
    return `is outside the regions for peripherals: ${regions.join(', ')}`;
  }
  return undefined;
}

/** A memory may be in the wrong place because of its base or because of its size. */
function sizePath({ kind, path }: Claim): Path[] {
  return kind === 'peripheral' ? [] : [[...path.slice(0, 2), 'size']];
}

/** A built-in chip may put its own peripherals anywhere, as an STM32 has DBGMCU on the private peripheral bus. */
export function* addressProblems(board: Board, isBuiltIn: (path: Path) => boolean): Generator<Problem> {
  const claims = claimsOf(board);
  for (const claim of claims) {
    const cause = misplacement(claim, board.core.bitBand);
    const model = [...claim.path.slice(0, 2), 'model'];
    if (cause !== undefined && claim.kind === 'peripheral' && isBuiltIn(claim.path) && isBuiltIn(model)) continue;
    if (cause !== undefined) yield { paths: [claim.path, ...sizePath(claim)], cause: `${described(claim)} ${cause}` };
  }
  const solid = claims.filter(({ kind }) => kind !== 'unmodelled');
  for (const [index, claim] of solid.entries()) {
    const other = solid.slice(0, index).find((each) => overlap(each, claim));
    if (other === undefined) continue;
    const paths = [claim.path, other.path, ...sizePath(claim), ...sizePath(other)];
    yield { paths, cause: `${described(claim)} overlaps ${described(other)}` };
  }
  if (board.memory.reduce((total, { size }) => total + size, 0) > MOST_MEMORY) {
    const largest = board.memory.reduce((best, { size }, index) => (size > board.memory[best].size ? index : best), 0);
    yield {
      paths: [['memory', largest, 'size']],
      cause: `a board may have ${MOST_MEMORY / 2 ** 20} MiB of memory at most`,
    };
  }
}
