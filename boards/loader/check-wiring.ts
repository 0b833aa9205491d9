import type { Board, PinReference } from '../board';
import { connectionsOf } from '../parts/connections';
import { PINS_IN_A_DIGIT } from '../parts/seven-segment';
import { MODELS } from '../peripherals/catalogue';
import type { PeripheralModel } from '../peripherals/peripheral';
import { parsePin, pinName } from '../pins/pin-names';
import { hint } from './nearest';
import type { Problem } from './problem';
import type { Path } from './source-file';

/** Checks that `name` is a peripheral with some trait. One whose model is unknown has been reported already. */
function wrongPeripheral(board: Board, name: string, lack: string, has: (model: PeripheralModel) => boolean) {
  const suitable = board.peripherals.filter(({ model }) => {
    const found = MODELS.get(model);
    return found === undefined || has(found);
  });
  if (suitable.some((each) => each.name === name)) return undefined;
  const names = suitable.map((each) => each.name);
  if (!board.peripherals.some((each) => each.name === name))
    return `there is no peripheral "${name}"; ${hint(name, names)}`;
  return `${name} ${lack}; ${hint('', names)}`;
}

function wrongPins(board: Board, { peripheral, index }: PinReference, count: number): string | undefined {
  const wrong = wrongPeripheral(board, peripheral, 'has no pins', ({ pins }) => pins > 0);
  const pins = MODELS.get(board.peripherals.find(({ name }) => name === peripheral)?.model ?? '')?.pins ?? Infinity;
  if (wrong !== undefined || index + count <= pins) return wrong;
  return `there is no pin ${pinName({ peripheral, index: index + count - 1 })}: ${peripheral} has pins 0 to ${pins - 1}`;
}

function* peripheralProblems(board: Board): Generator<Problem> {
  const takenOver = new Map<string, string>();
  for (const [index, { name, model: modelName, irqs, outputs }] of board.peripherals.entries()) {
    const at = (...steps: Path) => [['peripherals', index, ...steps]];
    const model = MODELS.get(modelName);
    if (model === undefined) {
      yield {
        paths: at('model'),
        cause: `${name}: unknown model "${modelName}"; ${hint(modelName, [...MODELS.keys()])}`,
      };
      continue;
    }
    if (irqs.length > model.irqs.length) {
      const has = model.irqs.length > 0 ? `only ${model.irqs.length} (${model.irqs.join(', ')})` : 'none';
      yield { paths: at('irqs'), cause: `${name} has too many IRQs: a ${modelName} has ${has}` };
    }
    for (const [position, irq] of irqs.entries()) {
      if (irq === 'nmi' || irq < board.core.irqs) continue;
      const cause = `${name} uses IRQ ${irq}, but the core has IRQs 0 to ${board.core.irqs - 1}`;
      yield { paths: [...at('irqs', position), ['core', 'irqs']], cause };
    }
    if (outputs.length > model.outputs) {
      yield { paths: at('outputs'), cause: `${name} has too many outputs: a ${modelName} has ${model.outputs}` };
    }
    for (const [position, pin] of outputs.entries()) {
      const rival = takenOver.get(pinName(pin));
      const cause = wrongPins(board, pin, 1) ?? (rival && `${pinName(pin)} is already an output of ${rival}`);
      if (cause) yield { paths: at('outputs', position), cause: `${name}: ${cause}` };
      takenOver.set(pinName(pin), name);
    }
  }
}

function* connectionProblems(board: Board): Generator<Problem> {
  const missing = (name: string) => wrongPeripheral(board, name, '', () => true);
  const hasController = board.peripherals.some(({ model }) => MODELS.get(model)?.clockController);
  for (const [index, { name, model, clock, pins, inputs, dma, options }] of board.peripherals.entries()) {
    const known = Object.keys(MODELS.get(model)?.options ?? options);
    const findings: [Path, string | undefined][] = [
      [['clock'], clock && !hasController ? 'there is no RCC to give it that clock' : undefined],
    ];
    for (const [key, routes] of Object.entries(pins)) {
      for (const { pin } of routes) findings.push([['pins', key], wrongPins(board, pin, 1)]);
    }
    for (const [key, source] of Object.entries(inputs)) findings.push([['inputs', key], missing(source.split('.')[0])]);
    for (const [key, targets] of Object.entries(dma)) {
      for (const { controller } of targets) findings.push([['dma', key], missing(controller)]);
    }
    for (const key of Object.keys(options).filter((each) => !known.includes(each))) {
      findings.push([['options', key], `a ${model} has no option "${key}"; ${hint(key, known)}`]);
    }
    for (const [path, cause] of findings) {
      if (cause !== undefined) yield { paths: [['peripherals', index, ...path]], cause: `${name}: ${cause}` };
    }
  }
}

function* partProblems(board: Board): Generator<Problem> {
  const drivers = new Map<string, number>();
  for (const [index, part] of board.parts.entries()) {
    if (part.type === 'display') {
      const cause = wrongPeripheral(board, part.source, 'has no pixels', ({ screen }) => screen);
      if (cause !== undefined) yield { paths: [['parts', index, 'source']], cause: `${part.name}: ${cause}` };
      continue;
    }
    for (const { key, pin, drives } of connectionsOf(part)) {
      const path = ['parts', index, ...key];
      const cause = wrongPins(board, pin, part.type === 'seven-segment' ? part.digits * PINS_IN_A_DIGIT : 1);
      if (cause !== undefined) yield { paths: [path], cause: `${part.name}: ${cause}` };
      if (!drives) continue;
      const rival = drivers.get(pinName(pin));
      if (rival !== undefined) {
        const clash = `${part.name} and ${board.parts[rival].name} both drive ${pinName(pin)}`;
        yield { paths: [path, ['parts', rival, 'pin']], cause: clash };
      }
      drivers.set(pinName(pin), index);
    }
  }
}

function* wireProblems(board: Board): Generator<Problem> {
  for (const [index, { name, pins }] of board.wires.entries()) {
    for (const [position, pin] of pins.entries()) {
      const cause = wrongPins(board, pin, 1);
      if (cause !== undefined) yield { paths: [['wires', index, 'pins', position]], cause: `${name}: ${cause}` };
    }
  }
}

function* headerProblems(board: Board): Generator<Problem> {
  for (const [index, { name, rows }] of board.drawing.headers.entries()) {
    for (const [row, positions] of rows.entries()) {
      for (const position of positions) {
        const pin = parsePin(position.pin ?? '');
        const cause = pin && wrongPins(board, pin, 1);
        if (cause) yield { paths: [['drawing', 'headers', index, 'rows', row]], cause: `${name}: ${cause}` };
      }
    }
  }
}

export function* wiringProblems(board: Board): Generator<Problem> {
  yield* peripheralProblems(board);
  yield* connectionProblems(board);
  if (board.console !== undefined) {
    const cause = wrongPeripheral(board, board.console, 'is not a UART', ({ serial }) => serial);
    if (cause !== undefined) yield { paths: [['console']], cause: `console: ${cause}` };
  }
  yield* partProblems(board);
  yield* wireProblems(board);
  yield* headerProblems(board);
}
