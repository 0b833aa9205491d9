import type { FirmwareSymbol } from '../../emulator/firmware';
import { hex } from '../../emulator/hex';
import { type Condition, metIf, problemWith, rangeOf, type Subject } from './condition';
import { type ExpectationOf, VARIABLE_TYPES } from './schema';
import { symbolNamed } from './symbol-named';

type VariableType = (typeof VARIABLE_TYPES)[number];

const READERS = {
  int8: [1, 'getInt8'],
  uint8: [1, 'getUint8'],
  int16: [2, 'getInt16'],
  uint16: [2, 'getUint16'],
  int32: [4, 'getInt32'],
  uint32: [4, 'getUint32'],
  int64: [8, 'getBigInt64'],
  uint64: [8, 'getBigUint64'],
  float: [4, 'getFloat32'],
  double: [8, 'getFloat64'],
} as const satisfies Record<VariableType, [size: number, method: keyof DataView]>;

/** A symbol has a size and no type. That is enough to tell whether it equals an integer, and for nothing else. */
function impliedType({ name, size }: FirmwareSymbol, equals: number | undefined): VariableType {
  const family = equals !== undefined && equals < 0 ? 'int' : 'uint';
  const type = VARIABLE_TYPES.find((each) => each === `${family}${8 * size}`);
  if (type !== undefined && Number.isInteger(equals)) return type;
  throw problemWith('variable', `give the type of ${name} with as: one of ${VARIABLE_TYPES.join(', ')}`);
}

export function variableCondition(expectation: ExpectationOf<'variable'>, subject: Subject): Condition {
  const { variable, is } = expectation;
  const [, name = variable, index] = /^(.+)\[(\d+)\]$/.exec(variable) ?? [];
  const variables = subject.firmware.symbols.all.filter(({ kind }) => kind !== 'function');
  const symbol = symbolNamed('variable', name, variables);
  const range = rangeOf(expectation);
  const type = expectation.as ?? impliedType(symbol, is === undefined || index !== undefined ? undefined : range.low);
  const [size, method] = READERS[type];
  const offset = size * Number(index ?? 0);
  const fits = index === undefined ? size === symbol.size : offset + size <= symbol.size;
  if (symbol.size > 0 && !fits) {
    const cause = index === undefined ? `not the ${size} of one ${type}` : `too few for ${type} number ${index}`;
    throw problemWith('variable', `${name} has ${symbol.size} bytes, ${cause}`);
  }

  const { processor, board } = subject.machine;
  const address = symbol.address + offset;
  const read = () => {
    const bytes = processor.bus.dump(address, size);
    if (bytes === undefined) throw problemWith('variable', `${variable} is at ${hex(address)}, which is not memory`);
    return new DataView(bytes.buffer)[method](0, !board.core.bigEndian);
  };
  read(); // so that a bad address is found before the run
  const [low, high] = [range.low, range.high].map((bound) => (type === 'float' ? Math.fround(bound) : bound));
  return {
    wanted: `${variable} to be ${range.words}`,
    look() {
      const value = read();
      return metIf(value >= low && value <= high);
    },
    seen: () => `${type === 'float' ? Number(Number(read()).toPrecision(9)) : read()} (as ${type})`,
  };
}
