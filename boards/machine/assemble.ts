import { TRACE_LINES } from '../../emulator/coresight/trace/trace-port';
import type { Host } from '../../emulator/options';
import type { StateRegistry } from '../../emulator/state/state-registry';
import type { Board, PeripheralPlacement, PinReference } from '../board';
import { contact } from '../parts/contact';
import { display } from '../parts/display';
import { eeprom } from '../parts/eeprom';
import { ili9341 } from '../parts/ili9341';
import { led } from '../parts/led';
import { lis3dsh } from '../parts/lis3dsh';
import { lm75 } from '../parts/lm75';
import type { Mount } from '../parts/mount';
import type { Part, PartDescription } from '../parts/part';
import { potentiometer } from '../parts/potentiometer';
import { rgbLed } from '../parts/rgb-led';
import { segmentDisplay } from '../parts/segment-display';
import { servo } from '../parts/servo';
import { sevenSegment } from '../parts/seven-segment';
import { ssd1306 } from '../parts/ssd1306';
import { describePeripherals, modelNamed } from '../peripherals/catalogue';
import type { Screen } from '../peripherals/peripheral';
import { UNCONNECTED } from '../peripherals/serial';
import { unmodelledDevice } from '../peripherals/unmodelled';
import { Pin } from '../pins/pin';
import { pinName, TRACE_PORT } from '../pins/pin-names';
import { gapsIn, occupiedRanges } from '../ranges';
import { attachSvd } from '../svd/attach';
import { busMaster } from '../wiring/bus-master';
import { ClockBranch } from '../wiring/clock-branch';
import { Wiring } from '../wiring/wiring';
import { ConsoleInput } from './console-input';
import { Diagnostics } from './diagnostics';
import type { Socket } from './socket';

/** A board's peripherals, pins and parts, built around a processor. */
export class Assembly {
  readonly consoleInput: ConsoleInput;
  readonly parts = new Map<string, Part>();
  readonly wiring: Wiring;
  private readonly diagnostics: Diagnostics;
  private readonly branches: ClockBranch[] = [];
  private readonly pins = new Map<string, Pin[]>();
  private readonly screens = new Map<string, Screen | undefined>();

  constructor(
    private readonly board: Board,
    private readonly socket: Socket,
    private readonly host: Host,
    /** Names the present instruction, for warnings. */
    culprit: () => string | undefined = () => undefined,
  ) {
    const { state, clocks, bus } = socket;
    this.consoleInput = new ConsoleInput('console', state);
    this.diagnostics = new Diagnostics((text) => host.warn(text), culprit);
    this.wiring = new Wiring(board, state, (reference) => this.pin(reference));
    for (const { name, model } of board.peripherals) {
      const pin = (_: unknown, index: number) => new Pin(pinName({ peripheral: name, index }), clocks, state);
      this.pins.set(name, Array.from({ length: modelNamed(model).pins }, pin));
    }
    for (const placement of board.peripherals) this.place(placement);
    if (!board.peripherals.some(({ pins }) => 'SWO' in pins)) this.addTracePins();
    for (const part of board.parts) this.parts.set(part.name, this.createPart(part));
    for (const { pins, pull } of board.wires) {
      const [first, ...others] = pins.map((reference) => this.pin(reference));
      for (const other of others) first.join(other);
      if (pull !== undefined) first.drive('pull', pull === 'up' ? 1 : 0);
    }

    const taken = occupiedRanges(board);
    if (board.svd) taken.push(...attachSvd(board.svd, socket, this.diagnostics));
    // Where unmodelled blocks nest, the smallest gives its name.
    for (const block of [...board.unmodelled].sort((a, b) => a.size - b.size)) {
      for (const { base, size } of gapsIn(block, taken)) {
        bus.attach(block.name, base, size, unmodelledDevice(block, base, this.diagnostics));
      }
      taken.push(block);
    }
  }

  get allPins(): Pin[] {
    return [...this.pins.values()].flat();
  }

  pin({ peripheral, index }: PinReference): Pin {
    const pin = this.pins.get(peripheral)?.at(index);
    if (pin === undefined) throw new Error(`${this.board.name} has no pin ${pinName({ peripheral, index })}`);
    return pin;
  }

  isGated(peripheral: string): boolean {
    return this.branches.some(({ name, open }) => name === peripheral && !open);
  }

  private place(placement: PeripheralPlacement): void {
    const { name, model: modelName, base, irqs, outputs } = placement;
    const { socket, host, diagnostics } = this;
    const model = modelNamed(modelName);
    const key = `peripheral.${name}`;
    const consoleLine = { send: (byte: number) => host.write(Uint8Array.of(byte)), input: this.consoleInput };
    const state = socket.state.scope({ survivesReset: model.survivesReset });
    const branch = this.branchFor(placement, state);
    const { device, screen } = model.create({
      ...this.wiring.wiresOf(placement),
      name: key,
      state,
      clock: branch?.clock ?? socket.clocks.core,
      options: { ...model.options, ...placement.options },
      busMaster: busMaster(socket.bus),
      chip: { socket, branches: this.branches, pinsOf: (peripheral) => this.pins.get(peripheral) ?? [] },
      createClock: (clockName, hz) => socket.clocks.create(`${key}.${clockName}`, hz, state),
      irqs: model.irqs.map((output, index) =>
        index < irqs.length ? socket.interruptLine(`${key}.${output}`, irqs[index]) : () => {},
      ),
      pins: this.pins.get(name) ?? [],
      outputs: outputs.map((reference) => this.pin(reference)),
      serial: name === this.board.console ? consoleLine : UNCONNECTED,
      requestReset: () => socket.requestReset(),
      warn: (text) => host.warn(`${name}: ${text}`),
      warnAboutCode: (topic, text) => diagnostics.once(`${name} ${topic}`, `${name}: ${text}`),
    });
    socket.bus.attach(name, base, model.size, branch?.guard(device, base, diagnostics) ?? device);
    this.screens.set(name, screen);
  }

  /** Where no peripheral routes the trace port to shared pins, it has its own. */
  private addTracePins(): void {
    const { core, clocks, state } = this.socket;
    const port = core.trace?.port;
    if (port === undefined) return;
    const pins = TRACE_LINES.map((line) => new Pin(line, clocks, state));
    this.pins.set(TRACE_PORT, pins);
    port.onLines(() => pins.forEach((pin, index) => pin.drive('port', port.signalOn(TRACE_LINES[index]))));
  }

  private branchFor({ name, model, clock, resetBit }: PeripheralPlacement, state: StateRegistry) {
    if (clock === undefined) return undefined;
    const connection = { ...clock, resetBit: resetBit ?? clock.gates.at(0) };
    const branch = new ClockBranch(name, connection, modelNamed(model).timerClock, this.socket.clocks, state);
    this.branches.push(branch);
    return branch;
  }

  private createPart(part: PartDescription): Part {
    const { state, clocks } = this.socket;
    switch (part.type) {
      case 'led':
        return led(this.pin(part.pin), part.activeLow, clocks.core);
      case 'button':
      case 'switch':
        return contact(part, this.pin(part.pin), state);
      case 'potentiometer':
        return potentiometer(part.name, part.position, this.pin(part.pin), state);
      case 'seven-segment':
        return sevenSegment(this.pins.get(part.pin.peripheral)?.slice(part.pin.index) ?? [], part.digits);
      case 'display': {
        const screen = this.screens.get(part.source);
        if (screen === undefined) throw new Error(`${part.source} has no pixels for ${part.name} to show`);
        return display(screen);
      }
      case 'rgb-led':
        return rgbLed(part, this.mountFor(part));
      case 'segment-display':
        return segmentDisplay(part, this.mountFor(part));
      case 'servo':
        return servo(part, this.mountFor(part));
      case 'ssd1306':
        return ssd1306(part, this.mountFor(part));
      case 'ili9341':
        return ili9341(part, this.mountFor(part));
      case 'lm75':
        return lm75(part, this.mountFor(part));
      case 'eeprom':
        return eeprom(part, this.mountFor(part));
      case 'lis3dsh':
        return lis3dsh(part, this.mountFor(part));
    }
  }

  private mountFor(part: PartDescription): Mount {
    const { clocks } = this.socket;
    const name = `part.${part.name}`;
    const state = this.socket.state.scope({ survivesReset: true });
    return {
      name,
      state,
      clocks,
      createClock: (hz) => clocks.create(name, hz, state),
      pin: (reference) => this.pin(reference),
      warn: (text) => this.host.warn(`${part.name}: ${text}`),
    };
  }
}

/** By IRQ number. A shared line names all that drive it. */
export function irqNames(board: Board): (string | undefined)[] {
  const lines = describePeripherals(board).flatMap(({ irqs }) => irqs);
  return Array.from({ length: board.core.irqs }, (_, number) => {
    const sources = lines.some(({ irq }) => irq === number) ? lines : (board.svd?.irqs ?? []);
    const names = sources.filter(({ irq }) => irq === number).map(({ name }) => name);
    return names.length > 0 ? names.join(', ') : undefined;
  });
}
