import type { Core } from '../../core/core';
import type { Firmware } from '../../firmware';
import { MemoryView } from '../unwind/memory-view';
import { type StackFrame, Unwinder } from '../unwind/unwinder';
import { Activation, type Debuggee } from './activation';
import type { PeripheralFinder } from './frame-names';
import { type Evaluation, FrameValues } from './frame-values';
import { FreeRtos, type Task, type TaskName } from './freertos';
import { Program } from './program';
import { describeFrame, type FramePlace, framePlaces, type SourceFrame } from './source-frames';
import { mainStackUse } from './stack-mark';
import { attempt, ValueError } from './value';
import { ValueMemory } from './value-memory';

export type { Evaluation, SourceFrame, TaskName };
export { ValueError };

/** An index into `frames()`, or `globals` for what can be seen wherever the program is. */
export type FrameChoice = number | 'globals';

const MOST_FRAMES = 256;
const MOST_TASK_FRAMES = 32;

/** The running program in the terms of its source. It only looks, and reads debug information as it is needed. */
export class SourceInspector {
  /** Lets an expression name a peripheral, as in `GPIOA->ODR`. */
  findPeripheral: PeripheralFinder = () => undefined;
  private knownDebuggee: Debuggee | undefined;
  private knownKernel: { found: FreeRtos | undefined } | undefined;

  constructor(
    private readonly core: Core,
    private readonly firmware: Firmware,
  ) {}

  get debuggee(): Debuggee {
    const { core, firmware } = this;
    return (this.knownDebuggee ??= {
      program: Program.of(firmware),
      memory: new ValueMemory(core),
      code: new MemoryView(core),
      unwinder: new Unwinder(core, firmware),
    });
  }

  /** The call stack, innermost first, with inlined calls, and through exceptions. */
  frames(most = MOST_FRAMES): SourceFrame[] {
    return this.framesFrom(undefined, most);
  }

  valuesIn(frame: FrameChoice): FrameValues {
    const findPeripheral: PeripheralFinder = (name) => this.findPeripheral(name);
    const first = frame === 'globals' ? new Activation(this.debuggee) : Activation.innermost(this.debuggee);
    const place = frame === 'globals' || frame === 0 ? { activation: first, inlinedDepth: 0 } : placeOf(first, frame);
    return new FrameValues(this.core, place, findPeripheral, place.activation === first);
  }

  /** Throws a `ValueError` if the expression is wrong, or needs a value that cannot be read. */
  evaluate(expression: string, frame: FrameChoice = 0): Evaluation {
    const values = this.valuesIn(frame);
    return values.describe(values.valueOf(expression));
  }

  /**
   * A test in the innermost frame. Bad syntax throws a `ValueError` at once. If the test cannot be made when it is
   * called, it tells `failed` why, and holds, so that a breakpoint is never silently missed.
   */
  condition(expression: string, failed?: (message: string) => void): () => boolean {
    const parsed = this.valuesIn('globals').parse(expression);
    const otherwise = ({ message }: ValueError) => {
      failed?.(message);
      return true;
    };
    return () => attempt(() => this.valuesIn(0).evaluator.holds(parsed), otherwise);
  }

  /** FreeRTOS's tasks, most urgent first. Undefined if the firmware has no such kernel. */
  tasks(): (Omit<Task, 'frame'> & { frames: SourceFrame[] })[] | undefined {
    return this.kernel?.tasks().map(({ frame, ...task }) => {
      return { ...task, frames: frame ? this.framesFrom(frame, MOST_TASK_FRAMES) : [] };
    });
  }

  /** The task that FreeRTOS has chosen to run. It costs a few reads of memory. */
  currentTask(): TaskName | undefined {
    return this.kernel?.current();
  }

  mainStack() {
    return mainStackUse(this.core, this.firmware);
  }

  private get kernel(): FreeRtos | undefined {
    return (this.knownKernel ??= { found: FreeRtos.find(this.core, this.debuggee) }).found;
  }

  private framesFrom(innermost: StackFrame | undefined, most: number): SourceFrame[] {
    const frames = [];
    for (const place of framePlaces(Activation.innermost(this.debuggee, innermost))) {
      if (frames.push(describeFrame(place)) >= most) break;
    }
    return frames;
  }
}

function placeOf(innermost: Activation, index: number): FramePlace {
  let left = index;
  for (const place of framePlaces(innermost)) if (left-- === 0) return place;
  throw new ValueError(`The call stack has no frame ${index}.`);
}
