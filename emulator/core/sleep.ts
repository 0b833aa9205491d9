import type { Core } from './core';
import type { Sleep, SleepDepth } from './cpu';

export function fallAsleep(core: Core, sleep: Sleep): void {
  core.cpu.sleep = sleep;
  core.attention = true;
  core.activity.fellAsleep();
  // At once, so that an input at this very cycle finds the chip in the same mode however the run was cut.
  if (sleep !== 'held' && !shouldWake(core)) announce(core, core.scb.SCR.SLEEPDEEP ? 'deep' : 'light');
}

function announce(core: Core, depth: SleepDepth): void {
  if (core.cpu.sleepDepth === depth) return;
  core.cpu.sleepDepth = depth;
  for (const listener of core.sleepListeners) listener(depth);
}

function shouldWake(core: Core): boolean {
  const { cpu, nvic } = core;
  if (cpu.resetRequested) return true;
  if (cpu.sleep === 'held') return false;
  if (core.debug.isRequesting) return true;
  if (cpu.sleep === 'wfe') return cpu.eventRegister || core.preempted;
  // PRIMASK keeps a handler from running, but not the core from waking.
  return nvic.preempts(nvic.winner, core.executionPriority(false));
}

function setDeepSleep(core: Core, deep: boolean): void {
  if (core.cpu.deepSleep === deep) return;
  core.cpu.deepSleep = deep;
  announceClock(core);
}

/** Call when `Core.isClockStopped` has changed. */
export function announceClock(core: Core): void {
  core.sysTick.setClockStopped(core.isClockStopped);
  for (const listener of core.clockListeners) listener();
}

/** Ends the sleep if anything calls for that, and says whether it did. */
export function tryToWake(core: Core): boolean {
  const { cpu, options, scb } = core;
  const wakes = shouldWake(core);
  setDeepSleep(core, !wakes && options.wic && scb.SCR.SLEEPDEEP === 1);
  if (!wakes) return false;
  const { sleep } = cpu;
  cpu.sleep = 'awake';
  core.activity.woke();
  if (!cpu.resetRequested) announce(core, 'awake');
  if (sleep === 'wfe') cpu.eventRegister = false;
  if (sleep === 'exit' && !cpu.resetRequested) core.exceptions.finishReturn(cpu.postponedReturn);
  return true;
}

/** Jumps to `cycle`, or to the next event if that comes first. */
export function sleepUntil(core: Core, cycle: number): void {
  const cycles = Math.max(0, Math.min(cycle, core.scheduler.nextDue) - core.scheduler.now);
  if (core.isClockStopped) core.tally.unclocked += cycles;
  core.spend(cycles, 'sleep');
}
