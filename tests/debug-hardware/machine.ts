import { Machine } from '../../boards';
import { boardFrom } from '../../boards/testing/board-text';

/** A board that spins in a loop from reset. */
export function spinningMachine(): Machine {
  const board = boardFrom('extends: mps2-an386');
  const machine = new Machine({ board, engine: 'interpreter', onConsole: () => undefined, onWarning: () => undefined });
  machine.processor.bus.load(0, new Uint8Array(Uint32Array.of(0x2000_8000, 9, 0xe7fe).buffer));
  machine.processor.reset();
  return machine;
}
