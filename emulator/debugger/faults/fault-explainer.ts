import type { Core } from '../../core/core';
import type { FaultCause, FaultEvent, FaultObserver } from '../../core/faults';
import type { Firmware } from '../../firmware';
import { hex } from '../../hex';
import { LR, SP } from '../../isa/instruction';
import type { Processor } from '../../processor';
import type { Stateful } from '../../state/state-registry';
import { Exception, exceptionName, exceptionWithSource } from '../../system/exception-numbers';
import { MemoryView } from '../unwind/memory-view';
import { currentFrame, type StackEnd, type StackFrame } from '../unwind/unwinder';
import { Backtracer, type Walk } from './backtracer';
import { isDefaultHandler } from './default-handler';
import { diagnose } from './diagnose';
import { noHandler } from './diagnose-branch';
import { type FaultExplanation, placeText, printable } from './explanation';
import type { Diagnosis, Scene } from './scene';

/** A lockup is the last word on a run, so it has an allowance of its own. */
const MOST_EXPLANATIONS = { faults: 20, lockups: 4 };
/** Where the PC may be anything, it is LR that tells one bug from another. */
const BRANCH_CAUSES: readonly FaultCause[] = ['IACCVIOL', 'IBUSERR', 'INVSTATE'];

/** A fault whose handler may not have finished. */
interface Origin {
  event: FaultEvent;
  handler: number;
  /** Firmware has a handler of its own for it. */
  wanted: boolean;
  explanation?: FaultExplanation;
}

/** All that the explainer remembers. */
interface Knowledge {
  explained: Record<keyof typeof MOST_EXPLANATIONS, ReadonlyMap<string, FaultExplanation>>;
  origin: Origin | undefined;
  excReturns: number[];
}

/**
 * From now on, reports each distinct fault that firmware has not evidently asked for. It only looks at the machine.
 * Call it before loading the firmware, since the reset itself may fault. What it returns must go back with a machine
 * that goes back.
 */
export function explainFaults(
  { processor: { core }, irqNames }: { processor: Processor; irqNames: readonly (string | undefined)[] },
  firmware: Firmware,
  report: (fault: FaultExplanation) => void,
): Stateful<Knowledge> {
  const explainer = new FaultExplainer(core, firmware, irqNames, report);
  core.faults.observer = explainer;
  return explainer;
}

class FaultExplainer implements FaultObserver {
  private readonly memory: MemoryView;
  /** Replaced and never changed, so that saving it costs nothing. */
  private explained: Knowledge['explained'] = { faults: new Map(), lockups: new Map() };
  /** By exception: the last vector seen, whether that is a default handler, and the last EXC_RETURN. */
  private readonly handlers: { vector: number; isDefault: boolean; excReturn: number }[];
  private origin: Origin | undefined;
  private lazyBacktracer: Backtracer | undefined;

  constructor(
    private readonly core: Core,
    private readonly firmware: Firmware,
    private readonly irqNames: readonly (string | undefined)[],
    private readonly report: (fault: FaultExplanation) => void,
  ) {
    this.memory = new MemoryView(core);
    this.handlers = Array.from({ length: core.nvic.count }, () => ({ vector: 0, isDefault: false, excReturn: 0 }));
  }

  save(): Knowledge {
    const { explained, origin } = this;
    return { explained, origin, excReturns: this.handlers.map(({ excReturn }) => excReturn) };
  }

  restore({ explained, origin, excReturns }: Knowledge): void {
    [this.explained, this.origin] = [explained, origin];
    this.handlers.forEach((handler, exception) => (handler.excReturn = excReturns[exception]));
  }

  faulted(event: FaultEvent, handler: number | 'lockup'): void {
    const { cpu, nvic } = this.core;
    const last = this.origin;
    const origin = last && (nvic.isPending(last.handler) || nvic.isActive(last.handler)) ? last : undefined;
    if (handler === 'lockup') {
      this.once('lockups', `${event.cause} ${event.pc}`, () => this.explain(event, handler, origin));
      return;
    }
    // One bug often raises several faults on its way into a handler.
    if (origin && !origin.wanted) return;
    const wanted = handler !== Exception.HardFault && !this.isDefault(handler, this.memory.vector(handler) ?? 0);
    if (wanted) {
      this.origin = origin ?? { event, handler, wanted };
      return;
    }
    const key = `${event.cause} ${event.pc} ${BRANCH_CAUSES.includes(event.cause) ? cpu.r[LR] : ''}`;
    const explanation = this.once('faults', key, () => this.explain(event, exceptionName(handler), origin));
    this.origin = { event, handler, wanted, explanation };
  }

  entered(exception: number, vector: number, excReturn: number): void {
    this.handlers[exception].excReturn = excReturn >>> 0;
    const isFault = exception >= Exception.HardFault && exception <= Exception.UsageFault;
    if (isFault || !this.isDefault(exception, vector)) return;
    this.once('faults', `unhandled ${exception}`, () => {
      const symbol = this.firmware.symbols.at(vector - 1);
      const diagnosis = noHandler(
        exceptionWithSource(exception, this.irqNames),
        `its vector leads to ${symbol?.name ?? hex(vector)}, which only stands in for one`,
      );
      const walk = this.backtracer.unwinder.frames();
      return this.compose({ ...diagnosis, blamesCaller: true }, exceptionName(exception), undefined, walk);
    });
  }

  private get backtracer(): Backtracer {
    return (this.lazyBacktracer ??= new Backtracer(this.core, this.firmware, this.irqNames));
  }

  private isDefault(exception: number, vector: number): boolean {
    const known = this.handlers[exception];
    if (known.vector !== vector) {
      known.vector = vector;
      known.isDefault = isDefaultHandler(this.memory, this.firmware.symbols, vector);
    }
    return known.isDefault;
  }

  private once(group: keyof typeof MOST_EXPLANATIONS, key: string, explain: () => FaultExplanation) {
    const explained = this.explained[group];
    if (explained.has(key) || explained.size >= MOST_EXPLANATIONS[group]) return explained.get(key);
    const explanation = explain();
    this.explained = { ...this.explained, [group]: new Map(explained).set(key, explanation) };
    this.report(explanation);
    return explanation;
  }

  private explain(event: FaultEvent, outcome: string, origin: Origin | undefined): FaultExplanation {
    const scene = this.sceneOf(event);
    const diagnosis = diagnose(scene);
    const explanation = this.compose(diagnosis, outcome, event.cause, this.walk(scene, diagnosis));
    if (origin === undefined) return explanation;
    const first = origin.explanation;
    if (first) {
      const cure = `${first.cure} Then see that the fault handler can run without a fault of its own.`;
      return { ...explanation, firstCause: first.firstCause ?? first.cause, cure };
    }
    const { cause, address, pc } = origin.event;
    const access = address === undefined ? '' : ` on ${hex(address)}`;
    const place = placeText(this.backtracer.place(pc));
    return { ...explanation, firstCause: `A ${exceptionName(origin.handler)}${access} came from ${place} (${cause}).` };
  }

  private sceneOf(event: FaultEvent): Scene {
    const { core, memory } = this;
    const now = currentFrame(core);
    const { pc, interruptedSp } = event;
    const registers = now.registers.map((value, register) => (register === SP ? (interruptedSp ?? value) : value));
    // An instruction that has begun is no longer suspended, whatever ICI says.
    const itState = interruptedSp !== undefined || now.itState & 15 ? now.itState : 0;
    const frame = { ...now, pc, site: pc, registers, itState };
    const enteredWith = this.handlers.at(frame.exception)?.excReturn ?? 0;
    const nameOf = (exception: number) => exceptionWithSource(exception, this.irqNames);
    return { core, memory, symbols: this.firmware.symbols, event, frame, enteredWith, nameOf };
  }

  private *walk({ event, frame, enteredWith }: Scene, { kind }: Diagnosis): Generator<StackFrame, StackEnd> {
    const { unwinder } = this.backtracer;
    if (event.excReturn === undefined && kind !== 'smashed-stack' && kind !== 'bad-vector-table') {
      return yield* unwinder.frames(frame);
    }
    // The function's own frame is gone from the stack, or the core is between two functions.
    yield frame;
    const call = this.memory.callBefore(frame.registers[LR] ?? 0);
    if (kind === 'smashed-stack' && call) yield { ...frame, pc: call.next, site: call.address, guessed: true };
    const interrupted = event.excReturn === undefined ? undefined : unwinder.interrupted(frame, enteredWith);
    return interrupted ? yield* unwinder.frames(interrupted) : 'lost';
  }

  private compose(
    diagnosis: Diagnosis,
    outcome: string,
    statusBit: FaultCause | undefined,
    walk: Walk,
  ): FaultExplanation {
    const { kind, what, cure, address, blamesCaller } = diagnosis;
    const trace = this.backtracer.trace(walk);
    const caller = blamesCaller ? trace.backtrace.find(({ depth }) => depth > 0) : undefined;
    const blamed = caller ?? trace.backtrace[0];
    return {
      kind,
      outcome,
      statusBit,
      cause: printable(statusBit === undefined ? `${what}.` : `${what} (${statusBit}).`),
      address,
      location: { ...this.backtracer.place(blamed.pc), ...(blamed.function && { function: blamed.function }) },
      cycle: this.core.scheduler.now,
      cure,
      ...trace,
    };
  }
}
