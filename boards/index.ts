export { type Board, BoardError, type Drawing, type PeripheralPlacement, type PinReference } from './board';
export { boardFor, misfit, objectionTo } from './fit';
export { builtInBoard, builtInBoards } from './loader/built-in';
export { type BoardFiles, loadBoard } from './loader/load-board';
export { Machine, type MachineInput, type MachineOptions, type MachineSnapshot } from './machine';
export { placedOn } from './placement';
export type { PartDescription, PartState } from './parts/part';
export { describePeripherals, type PeripheralDescription } from './peripherals/catalogue';
