export { type Board, BoardError, type Drawing, type PeripheralPlacement, type PinReference } from './board';
export { boardFor, misfit, objectionTo } from './fitting/fit';
export { builtInBoard, builtInBoards } from './loader/built-in';
export { type BoardFiles, loadBoard } from './loader/load-board';
export { Machine, type MachineInput, type MachineOptions, type MachineSnapshot } from './machine/machine';
export { placedOn } from './fitting/placement';
export type { PartDescription, PartState } from './parts/part';
export { describePeripherals, type PeripheralDescription } from './peripherals/catalogue';
