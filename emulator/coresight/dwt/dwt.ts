import type { Core } from '../../core/core';
import type { Observer } from '../../core/observers';
import { RegisterBlock } from '../../memory/registers';
import { Exception } from '../../system/exception-numbers';
import { componentIds } from '../component-ids';
import { Base } from '../rom-table';
import { itmLayout } from '../trace/itm-layout';
import { Comparators } from './comparators';
import { Counter } from './counter';
import { comparatorCount, dwtLayout, type DwtRegisters, Packet } from './layout';
import { TimedPackets } from './timed-packets';

const ExceptionEvent = { entered: 1, left: 2, returnedTo: 3 } as const;

function exceptionTracer({ cpu, trace }: Core): Observer {
  const send = (event: number, number: number) => trace.hardwarePacket(Packet.exception, 2, (event << 12) | number);
  return {
    exceptionEntered(number) {
      if (number !== Exception.Reset) send(ExceptionEvent.entered, number);
    },
    exceptionLeft: (number) => send(ExceptionEvent.left, number),
    exceptionReturned: () => send(ExceptionEvent.returnedTo, cpu.ipsr),
  };
}

function createCounters(core: Core, r: DwtRegisters) {
  const { scheduler, tally } = core;
  const total = () => scheduler.now - tally.unclocked;
  const cycles = new Counter(core, { name: 'CYCCNT', register: r.CYCCNT, range: 2 ** 32, total, lags: true });
  const sources = [
    ['CPICNT', 'CPIEVTENA', () => tally.cpi],
    ['EXCCNT', 'EXCEVTENA', () => tally.exception],
    ['SLEEPCNT', 'SLEEPEVTENA', () => tally.sleep - tally.unclocked],
    ['LSUCNT', 'LSUEVTENA', () => tally.lsu],
    ['FOLDCNT', 'FOLDEVTENA', () => tally.folded],
  ] as const;
  const profiling = sources.map(([name, enable, total]) => ({
    enable,
    register: r[name],
    counter: new Counter(core, { name, register: r[name], range: 256, total, lags: name === 'LSUCNT' }),
  }));
  return { cycles, profiling };
}

/** The Data Watchpoint and Trace unit (TRM chapter 9). Like all debug logic it runs on through a system reset. */
export function dwt(core: Core): RegisterBlock {
  const { bus, cpu, debug, observers, scb, state } = core;
  const layout = dwtLayout(core.options);
  const block = new RegisterBlock('dwt', layout, state.scope({ survivesReset: true }));
  const r = block.registers;
  const all = Array.from({ length: comparatorCount(core.options) }, (_, index) => ({
    COMP: r[`COMP${index}`],
    MASK: r[`MASK${index}`],
    FUNCTION: r[`FUNCTION${index}`],
  }));
  const { cycles, profiling } = createCounters(core, r);
  const comparators = new Comparators(core, all);
  const cycleMatch = { value: () => comparators.cycleToMatch(), matched: () => comparators.cycleMatched() };
  const profilingCounters = profiling.map(({ counter }) => counter);
  const timed = new TimedPackets(core, r, cycles, profilingCounters, cycleMatch);
  const tracer = exceptionTracer(core);

  const derive = () => {
    comparators.derive();
    if (r.CTRL.EXCTRCENA && core.trace.itm?.forwardsHardware) observers.add(tracer);
    else observers.remove(tracer);
  };
  const configure = () => {
    const powered = scb.DEMCR.TRCENA === 1;
    timed.settle();
    cycles.setCounting(powered && r.CTRL.CYCCNTENA === 1);
    for (const { counter, enable } of profiling) counter.setCounting(powered && r.CTRL[enable] === 1);
    timed.plan();
    derive();
  };
  r.CTRL.onWrite((_written, _lanes, before) => {
    for (const { counter, enable } of profiling) {
      if (r.CTRL[enable] && (before & (1 << layout.CTRL.fields[enable].low)) === 0) counter.load(0);
    }
  });
  for (const register of [r.CTRL, scb.DEMCR, ...all.flatMap((each) => Object.values(each))])
    register.onWrite(configure);
  bus.onWrite(Base.ITM + itmLayout.TCR.at, configure);
  state.onRestore(derive);

  r.CYCCNT.bind({
    read: () => cycles.count % 2 ** 32,
    write(value) {
      timed.settle();
      cycles.load(value);
    },
  });
  for (const register of [r.CYCCNT, ...profiling.map((each) => each.register)]) register.onWrite(() => timed.plan());
  r.PCSR.bind({ read: () => (debug.isHalted ? -1 : cpu.pc) });
  for (const name of Object.keys(componentIds('DWT')) as (keyof ReturnType<typeof componentIds>)[]) {
    r[name].bind({ read: () => (scb.DEMCR.TRCENA ? r[name].value : 0) });
  }
  return block;
}
