import { beforeAll, describe } from 'vitest';
import { readFileSync } from 'node:fs';
import { AhbAp } from '../../emulator/coresight/debug-port/ahb-ap';
import { ProbeSocket } from '../../emulator/coresight/debug-port/probe-socket';
import type { Firmware } from '../../emulator/firmware';
import { ENGINES, readFirmware, Rig, type RigOptions } from '../processor/rig';
import { describeWith } from '../support/describe-with';
import { buildWithGcc } from '../support/gcc';

export const [DFSR, DHCSR, DCRSR, DCRDR, DEMCR] = [0xe000_ed30, 0xe000_edf0, 0xe000_edf4, 0xe000_edf8, 0xe000_edfc];
export const [C_DEBUGEN, C_HALT, C_STEP, C_MASKINTS] = [1, 2, 4, 8];
export const [HALTED, BKPT, DWTTRAP, VCATCH, EXTERNAL] = [1, 2, 4, 8, 16];
export const [MON_EN, MON_STEP, TRCENA] = [1 << 16, 1 << 18, 1 << 24];
export const SPARE = 0x2008_0000;

/** A rig with a probe on its AHB-AP. */
export class Bench extends Rig {
  readonly ap = new AhbAp(new ProbeSocket(this.processor));

  probeWrite(address: number, value: number): void {
    this.select(address).access(0xc, value >>> 0);
  }

  probeRead(address: number): number | undefined {
    return this.select(address).access(0xc);
  }

  control(bits: number): this {
    this.probeWrite(DHCSR, 0xa05f_0000 | C_DEBUGEN | bits);
    return this;
  }

  /** Reads DFSR, and clears it. */
  takeCause(): number | undefined {
    const cause = this.probeRead(DFSR);
    this.probeWrite(DFSR, 0x1f);
    return cause;
  }

  isAt(label: string): boolean {
    return this.processor.pc === this.addressOf(label);
  }

  private select(address: number): AhbAp {
    this.ap.access(0x0, 0x2300_0002);
    this.ap.access(0x4, address);
    return this.ap;
  }
}

export function buildScenes(): Promise<string> {
  return buildWithGcc({ 'scenes.S': readFileSync(new URL('scenes.S', import.meta.url), 'utf8') }, { runtime: 'bare' });
}

export type Stage = (label: string, options?: RigOptions) => Bench;

/** A suite for each engine. `stage` gives a bench whose next instruction is at a label of scenes.S. */
export function describeOnBench(name: string, body: (stage: Stage, translates: boolean) => void): void {
  describeWith(['gcc'], name, () => {
    let firmware: Firmware;
    beforeAll(async () => void (firmware = readFirmware(await buildScenes())));
    describe.each(ENGINES.slice(0, 2))('on $name', (engine) => {
      const stage: Stage = (label, options) => {
        const bench = new Bench(firmware, engine, options);
        bench.stepTo('asleep');
        return bench.jumpTo(label);
      };
      body(stage, engine.options.engine === 'jit');
    });
  });
}
