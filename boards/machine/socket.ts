import type { SleepDepth } from '../../emulator/core/cpu';
import type { TracePort } from '../../emulator/coresight/trace/trace-port';
import type { Bus } from '../../emulator/memory/bus';
import type { StateRegistry } from '../../emulator/state/state-registry';
import type { ClockTree } from '../../emulator/time/clock';
import type { FlashAccess } from '../../emulator/timing/flash-accelerator';

/** What a board needs of the processor. `Processor` says what each does. */
export interface Socket {
  readonly state: StateRegistry;
  readonly clocks: ClockTree;
  readonly bus: Bus;
  readonly core: object & { readonly trace?: { readonly port: TracePort | undefined } };
  interruptLine(name: string, irq: number | 'nmi'): (level: boolean) => void;
  requestReset(): void;
  onResetRequest(listener: () => void): void;
  holdInReset(): void;
  onSleep(listener: (depth: SleepDepth) => void): void;
  sendEvent(): void;
  stallLine(): (stalled: boolean) => void;
  setFlashAccess(memory: string, access: FlashAccess): void;
  readonly instructionAddress: number;
}
