import { PC } from '../../../emulator/isa/instruction';
import { type Execution, type Point, TRAPPED } from './execution';
import type { GdbTarget } from './gdb-target';
import { ADDRESS_SPACE, describeMemory, inputsToWrite, readMemory, requireFlash } from './memory';
import { monitor } from './monitor';
import { bytesOfBinary, hexOfText, LONGEST_PACKET } from './packets';
import { Registers } from './registers';

export const OK = 'OK';
export const FAILED = 'E01';
const UNSUPPORTED = '';
/** Far more than any variable, and little enough to mark in the core's tables at once. */
const LONGEST_WATCH = 1 << 24;

/** What commands need of their connection. */
export interface Link {
  readonly execution: Execution;
  send(packet: string): void;
  stopAcknowledging(): void;
  /** Ends the run, unless `spare` is called soon. */
  killSoon(): void;
  spare(): void;
  /** Sends the reply, if there is one, and hangs up. */
  leave(reply: string | undefined): void;
}

/** Gives the reply, or nothing if that comes later. Throwing is an error reply. */
type Handler = (...fields: string[]) => string | void;
/** The start that names a command, the pattern of the rest, and what it does. */
type Command = [name: string, rest: RegExp, handler: Handler];

const NOTHING = /^$/;
const ANYTHING = /^/;
const RANGE = /^([\da-f]{1,16}),([\da-f]{1,16})$/i;
const RESUME_AT = /^([\da-f]{1,8})?$/i;
const RESUME_WITH_SIGNAL = /^[\da-f]{2}(?:;([\da-f]{1,8}))?$/i;

const number = (digits: string) => parseInt(digits, 16);

function range(start: string, length: string): [start: number, length: number] {
  if (number(start) + number(length) > ADDRESS_SPACE) throw new Error('That lies outside the address space');
  return [number(start), number(length)];
}

function excerpt(document: string, offset: string, length: string): string {
  const end = number(offset) + Math.min(number(length), LONGEST_PACKET / 2);
  return `${end < document.length ? 'm' : 'l'}${document.slice(number(offset), end)}`;
}

function stateCommands(target: GdbTarget): Command[] {
  const registers = () => new Registers(target.machine.processor.core);
  const bus = () => target.machine.processor.bus;
  const setRegisters = (digits: string, index?: number) => {
    for (const edit of registers().editsFor(Buffer.from(digits, 'hex'), index)) target.input({ kind: 'core', edit });
    return OK;
  };
  const read: Handler = (start, length) => {
    const bytes = readMemory(bus(), number(start), Math.min(number(length), LONGEST_PACKET / 2));
    return bytes.length === 0 && number(length) > 0 ? FAILED : Buffer.from(bytes).toString('hex');
  };
  const write = ([start, length]: [number, number], bytes: Buffer) => {
    if (bytes.length !== length) return FAILED;
    for (const input of inputsToWrite(bus(), start, bytes)) target.input(input);
    return OK;
  };
  const program = (start: number, length: number, bytes: () => Buffer) => {
    requireFlash(bus(), start, length);
    return write([start, length], bytes());
  };
  const flashWrite: Handler = (start, data) => {
    const bytes = bytesOfBinary(data);
    return program(number(start), bytes.length, () => bytes);
  };
  // prettier-ignore
  return [
    ['g', NOTHING, () => registers().read().toString('hex')],
    ['G', /^((?:[\da-f]{2})+)$/i, (digits) => setRegisters(digits)],
    ['p', /^([\da-f]{1,8})$/i, (index) => registers().read(number(index)).toString('hex')],
    ['P', /^([\da-f]{1,8})=((?:[\da-f]{2})+)$/i, (index, digits) => setRegisters(digits, number(index))],
    ['m', RANGE, read],
    ['M', /^([\da-f]+),([\da-f]+):((?:[\da-f]{2})*)$/i, (at, size, data) => write(range(at, size), Buffer.from(data, 'hex'))],
    ['X', /^([\da-f]+),([\da-f]+):([^]*)$/i, (at, size, data) => write(range(at, size), bytesOfBinary(data))],
    ['vFlashErase:', RANGE, (at, size) => program(...range(at, size), () => Buffer.alloc(number(size), 0xff))],
    ['vFlashWrite:', /^([\da-f]{1,8}):([^]*)$/i, flashWrite],
    ['vFlashDone', NOTHING, () => OK],
    ['qXfer:features:read:target.xml:', RANGE, (at, size) => excerpt(registers().describe(), at, size)],
    ['qXfer:memory-map:read::', RANGE, (at, size) => excerpt(describeMemory(bus()), at, size)],
  ];
}

function runCommands(target: GdbTarget, link: Link): Command[] {
  const { execution, leave } = link;
  let isExtended = false;
  const resume = (kind: 'continue' | 'instruction') => (address?: string) => {
    if (address) target.input({ kind: 'core', edit: { kind: 'core-register', index: PC, value: number(address) } });
    execution.resume(kind);
  };
  const reverse = (kind: 'back-continue' | 'back-instruction') => () =>
    target.canRewind ? execution.resume(kind) : FAILED;
  const point = (isSet: boolean): Handler => {
    return (type, start, size) => {
      const [address, length] = range(start, size);
      if (Number(type) > 1 && (length === 0 || length > LONGEST_WATCH)) return FAILED;
      execution.setPoint({ type: Number(type) as Point['type'], address, length }, isSet);
      return OK;
    };
  };
  const halt = () => (execution.halt(), TRAPPED);
  const restart = () => (link.spare(), target.input({ kind: 'reset' }));
  const kill = (reply?: string) => {
    if (target.outlivesKill) execution.clearPoints();
    else leave(reply);
    target.kill();
    return target.outlivesKill ? reply : undefined;
  };
  const POINT = /^([0-4]),([\da-f]{1,16}),([\da-f]{1,8})$/i;
  return [
    ['?', NOTHING, halt],
    ['c', RESUME_AT, resume('continue')],
    ['s', RESUME_AT, resume('instruction')],
    ['C', RESUME_WITH_SIGNAL, resume('continue')],
    ['S', RESUME_WITH_SIGNAL, resume('instruction')],
    ['vCont?', NOTHING, () => 'vCont;c;C;s;S'],
    // There is one thread, so the first action is its own.
    ['vCont;', /^([cs])/i, (action) => execution.resume(/c/i.test(action) ? 'continue' : 'instruction')],
    ['bc', NOTHING, reverse('back-continue')],
    ['bs', NOTHING, reverse('back-instruction')],
    ['Z', POINT, point(true)],
    ['z', POINT, point(false)],
    ['D', /^(?:;[\da-f]+)?$/i, () => (leave(OK), execution.release())],
    ['k', NOTHING, () => kill()],
    ['!', NOTHING, () => ((isExtended = true), OK)],
    // GDB's `run` and `start` kill the program first, and then ask for it again.
    ['vKill;', /^[\da-f]+$/i, () => (isExtended ? (link.killSoon(), OK) : kill(OK))],
    ['vAttach;', ANYTHING, halt],
    ['vRun;', ANYTHING, () => (restart(), TRAPPED)],
    ['R', /^[\da-f]{2}$/i, restart],
  ];
}

function queries(target: GdbTarget, link: Link): Command[] {
  const features = () => [
    `PacketSize=${LONGEST_PACKET.toString(16)}`,
    ...['qXfer:features:read+', 'qXfer:memory-map:read+', 'QStartNoAckMode+', 'vContSupported+'],
    ...(target.canRewind ? ['ReverseStep+', 'ReverseContinue+'] : []),
  ];
  const runMonitor: Handler = (digits) => {
    const text = monitor(target, Buffer.from(digits, 'hex').toString());
    if (text !== '') link.send(`O${hexOfText(text)}`);
    return OK;
  };
  return [
    ['qSupported', ANYTHING, () => features().join(';')],
    ['QStartNoAckMode', NOTHING, () => (link.stopAcknowledging(), OK)],
    ['qRcmd,', /^((?:[\da-f]{2})*)$/i, runMonitor],
    // So that quitting GDB detaches, and leaves the run alone.
    ['qAttached', ANYTHING, () => '1'],
    ['qCRC:', ANYTHING, () => UNSUPPORTED],
    ['qC', NOTHING, () => 'QC1'],
    ['qfThreadInfo', NOTHING, () => 'm1'],
    ['qsThreadInfo', NOTHING, () => 'l'],
    ...['H', 'T', 'qSymbol:'].map((name): Command => [name, ANYTHING, () => OK]),
  ];
}

/** Gives the function that answers one client's packets. */
export function commandsFor(target: GdbTarget, link: Link): (packet: string) => string | void {
  const commands = [...stateCommands(target), ...runCommands(target, link), ...queries(target, link)];
  return (packet) => {
    const command = commands.find(([name]) => packet.startsWith(name));
    if (command === undefined) return UNSUPPORTED;
    const [name, rest, handler] = command;
    const fields = rest.exec(packet.slice(name.length));
    try {
      return fields ? handler(...fields.slice(1)) : FAILED;
    } catch {
      // The protocol has no way to say why.
      return FAILED;
    }
  };
}
