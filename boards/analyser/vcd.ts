import type { Machine } from '../machine/machine';
import { RCC_PINS } from '../pins/pin-names';
import type { EdgeHistory } from './edge-history';
import { PinRecorder } from './pin-recorder';

/** At 16 MHz every other cycle ends on half a nanosecond. The nudge makes them all round the same way. */
const nanosecondsOf = (seconds: number) => Math.round(seconds * 1e9 + 0.001);

const CHUNK_CHARACTERS = 64 * 1024;
/** These are modelled as pins so that timers can capture them, but never leave the chip. */
export const INTERNAL_SIGNALS = RCC_PINS.filter((name) => name !== 'NRST');

/** Letters only, since some readers take `#` and `$` for the start of a time or a keyword. */
function codeFor(channel: number): string {
  return (channel < 26 ? '' : codeFor(Math.floor(channel / 26) - 1)) + String.fromCharCode(0x61 + (channel % 26));
}

function definitions(boardName: string, pins: readonly { name: string }[]): string {
  return [
    '$version Tailchain $end',
    '$timescale 1 ns $end',
    `$scope module ${boardName.replace(/\W/g, '_')} $end`,
    ...pins.map(({ name }, channel) => `$var wire 1 ${codeFor(channel)} ${name} $end`),
    '$upscope $end',
    '$enddefinitions $end\n',
  ].join('\n');
}

/** A dump of all that some histories hold. A pin is unknown until its history begins. */
export function vcdOfHistories(
  boardName: string,
  pins: readonly { name: string; history: EdgeHistory }[],
  endSeconds: number,
): string {
  const changes = pins
    .flatMap(({ history }, channel) =>
      history.between(-Infinity, Infinity).map(({ level, seconds }) => ({ seconds, text: level + codeFor(channel) })),
    )
    .sort((a, b) => a.seconds - b.seconds);
  let latest = nanosecondsOf(changes.at(0)?.seconds ?? endSeconds);
  const lines = [`#${latest}`, '$dumpvars', ...pins.map((_, channel) => `x${codeFor(channel)}`), '$end'];
  const stamp = (seconds: number) => {
    const nanoseconds = nanosecondsOf(seconds);
    if (nanoseconds > latest) lines.push(`#${(latest = nanoseconds)}`);
  };
  for (const { seconds, text } of changes) {
    stamp(seconds);
    lines.push(text);
  }
  stamp(endSeconds);
  return `${definitions(boardName, pins)}${lines.join('\n')}\n`;
}

/** Streams a machine's pins as a value change dump (IEEE 1364), in nanoseconds of simulated time. */
export class VcdRecording {
  private readonly recorder: PinRecorder;
  private pending: string;
  private nanoseconds = -1;

  constructor(
    private readonly machine: Machine,
    private readonly write: (text: string) => void,
  ) {
    const { clocks } = machine.processor;
    const pins = machine.pins.filter(({ name }) => !INTERNAL_SIGNALS.includes(name));
    const codes = pins.map((_, channel) => codeFor(channel));
    this.pending = definitions(machine.board.name, pins);
    this.stamp(clocks.seconds);
    this.pending += `$dumpvars\n${pins.map(({ level }, channel) => `${level}${codes[channel]}\n`).join('')}$end\n`;
    this.recorder = new PinRecorder(pins, clocks, (channel, level, _cycle, seconds) => {
      this.stamp(seconds);
      this.pending += `${level}${codes[channel]}\n`;
      if (this.pending.length >= CHUNK_CHARACTERS) this.drain();
    });
  }

  /** Call it now and then, or a steady PWM's edges are all left for `finish` to write. */
  catchUp(): void {
    this.recorder.catchUp();
  }

  finish(): void {
    this.recorder.flush();
    this.recorder.stop();
    this.stamp(this.machine.processor.clocks.seconds);
    this.drain();
  }

  private stamp(seconds: number): void {
    const nanoseconds = nanosecondsOf(seconds);
    if (nanoseconds <= this.nanoseconds) return;
    this.nanoseconds = nanoseconds;
    this.pending += `#${nanoseconds}\n`;
  }

  private drain(): void {
    this.write(this.pending);
    this.pending = '';
  }
}
