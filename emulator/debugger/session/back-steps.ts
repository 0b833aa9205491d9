import type { Core } from '../../core/core';
import { BASIC_FRAME, BASIC_FRAME_SIZE, EXTENDED_FRAME_SIZE, PROCESS_STACK } from '../../core/exceptions';
import type { Observer } from '../../core/observers';
import { LR } from '../../isa/instruction';
import type { Moment } from '../../time/moment';
import type { Drive } from './drive';
import { type Place, placeOf } from './instruction-steps';
import { ARRIVED, type Journey, type SessionStop } from './motion';
import type { Replay } from './replay';

/** At a handler's first instruction: whether its frame lies just below this stack pointer. */
function hasFrameBelow({ cpu }: Core, sp: number): boolean {
  const frame = (cpu.r[LR] & PROCESS_STACK ? cpu.psp : cpu.msp) >>> 0;
  const padding = sp - frame - (cpu.r[LR] & BASIC_FRAME ? BASIC_FRAME_SIZE : EXTENDED_FRAME_SIZE);
  return padding === 0 || padding === 4;
}

/** The motions that go backwards. As forwards, a step stays with its own task or handler. */
export class BackSteps {
  private readonly core: Core;

  constructor(
    private readonly drive: Drive,
    private readonly replay: Replay,
  ) {
    this.core = drive.core;
  }

  /** Goes over any handlers that have just run, unless it `entersHandler`. */
  *instruction(entersHandler = false): Journey<SessionStop> {
    const { core, drive, replay } = this;
    const place = placeOf(core);
    const depth = core.nvic.activeCount;
    const skipsHandlers = !entersHandler && core.cpu.sleep !== 'exit';
    if (core.preempted && (yield* replay.undoInstantFault())) return ARRIVED;
    let trap = yield* replay.undoInstruction();
    // Only an exception return leaves fewer handlers active than there were.
    while (skipsHandlers && core.nvic.activeCount > depth) {
      const handlerEnd = drive.now;
      const entry = yield* this.findInterruption(place);
      // A task that is only starting has never been interrupted.
      yield* replay.land(entry ?? handlerEnd);
      if (entry === undefined) break;
      trap = yield* replay.undoInstruction();
    }
    return (trap && drive.points.judge(trap)) ?? ARRIVED;
  }

  *continue(): Journey<SessionStop> {
    const { drive, replay } = this;
    if (drive.points.isEmpty) return yield* replay.goToStart();
    const last = yield* replay.findLast({
      heedsUsers: true,
      examine: (stop) =>
        stop.reason === 'breakpoint' || stop.reason === 'watchpoint' ? drive.points.judge(stop) : undefined,
    });
    if (last === undefined) return yield* replay.goToStart();
    yield* replay.land(last.moment);
    if (last.found.reason === 'watchpoint') yield* replay.undoInstruction();
    return last.found;
  }

  /** The entry of the latest handler to have interrupted this place. */
  private *findInterruption({ pc, sp }: Place): Journey<Moment | undefined> {
    const { core } = this;
    let enteredAt = -1;
    const observer: Observer = {
      exceptionEntered: (_, returnAddress) => {
        if (returnAddress !== pc || !hasFrameBelow(core, sp)) return;
        enteredAt = core.scheduler.now;
        core.traps.requestStop();
      },
    };
    core.observers.add(observer);
    try {
      return (yield* this.replay.findLast({ examine: () => enteredAt === core.scheduler.now || undefined }))?.moment;
    } finally {
      core.observers.remove(observer);
    }
  }
}
