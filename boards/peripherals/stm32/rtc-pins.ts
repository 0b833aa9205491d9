import type { Drive } from '../../pins/pin';
import type { Context } from '../peripheral';
import type { Calendar } from './rtc-calendar';
import { BACKUP_REGISTERS, type RtcRegisters } from './rtc-layout';

/** RTCCLK ticks between a tamper input's samples, at TAMPFREQ 0. */
const SLOWEST_SAMPLING = 32768;
const TICKS_IN_512_HZ = 64;

/**
 * Timestamps, tamper detection and the output pin. `changed` is called when an input has set a flag. Returns a function
 * to call whenever the registers may have changed.
 */
export function connectPins(r: RtcRegisters, context: Context, calendar: Calendar, changed: () => void): () => void {
  const { name, state, clock } = context;
  const pins = [context.alternate('AF1'), context.alternate('AF2')];

  const stamp = () => {
    if (r.ISR.TSF) {
      r.ISR.TSOVF = 1;
      return;
    }
    r.ISR.TSF = 1;
    r.TSTR.value = calendar.time;
    r.TSDR.value = calendar.date & 0xffff;
    r.TSSSR.value = calendar.subseconds;
  };

  const tamperInput = (number: 1 | 2) => {
    const own = state.record(`${name}.tamper${number}`, { active: false });
    const pin = () => pins[number === 1 ? r.TAFCR.TAMP1INSEL : 1];
    const enabled = () => r.TAFCR[`TAMP${number}E`] === 1;
    const detect = () => {
      r.ISR[`TAMP${number}F`] = 1;
      for (let index = 0; index < BACKUP_REGISTERS; index++) r[`BKP${index}R`].value = 0;
      if (r.TAFCR.TAMPTS) stamp();
      changed();
    };
    const filtered = clock.alarm(`${name}.tamper${number}`, detect);
    const sense = () => {
      const { TAMPFLT, TAMPFREQ } = r.TAFCR;
      // The trigger bit means a falling edge without the filter, but a high level with it.
      const activeLevel = r.TAFCR[`TAMP${number}TRG`] ^ Number(TAMPFLT === 0);
      const wasActive = own.active;
      own.active = enabled() && pin().pin !== undefined && pin().level === activeLevel;
      if (!own.active || TAMPFLT === 0) {
        filtered.cancel();
        if (own.active && !wasActive) detect();
      } else if (filtered.tick === Infinity && !r.ISR[`TAMP${number}F`]) {
        const interval = SLOWEST_SAMPLING >> TAMPFREQ;
        filtered.at((Math.floor(clock.now() / interval) + (1 << TAMPFLT)) * interval);
      }
    };
    return { sense, listensTo: (index: number) => enabled() && pin() === pins[index] };
  };
  const tampers = [tamperInput(1), tamperInput(2)];

  const stampsFrom = (index: number) => r.CR.TSE === 1 && r.TAFCR.TSINSEL === index;
  const refreshers = pins.map((pin, index) =>
    pin.onEdge(
      (level) => {
        if (stampsFrom(index) && level !== r.CR.TSEDGE) stamp();
        changed();
      },
      () => stampsFrom(index) || tampers.some(({ listensTo }) => listensTo(index)),
    ),
  );

  const output = (): Drive => {
    const { OSEL, POL, COE, COSEL } = r.CR;
    if (OSEL) {
      const level = [r.ISR.ALRAF, r.ISR.ALRBF, r.ISR.WUTF][OSEL - 1] ^ POL;
      return level && !r.TAFCR.ALARMOUTTYPE ? undefined : level;
    }
    const period = COSEL ? 256 * (r.PRER.PREDIV_A + 1) : TICKS_IN_512_HZ;
    return COE ? { clock: clock.name, start: 0, period, width: period / 2 } : undefined;
  };

  return () => {
    for (const { sense } of tampers) sense();
    for (const refresh of refreshers) refresh();
    pins[0].drive(output());
  };
}
