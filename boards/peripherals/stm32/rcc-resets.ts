import type { Clock } from '../../../emulator/time/clock';
import { RCC_PINS } from '../../pins/pin-names';
import type { Context } from '../peripheral';
import { Option } from './option-bytes';
import { PowerMode } from './power-mode';
import type { RccRegisters } from './rcc-layout';

/** From a wake-up event to the first instruction: the F407 datasheet's typical time. */
const STANDBY_WAKE_MICROSECONDS = 375;

/**
 * The causes of a reset, and their flags in CSR. Standby is two resets of the core's domain alone: one that holds it,
 * with every peripheral in its reset state, and one that lets it go.
 */
export function connectResets(r: RccRegisters, context: Context, microseconds: Clock): void {
  const { name, state, input, chip } = context;
  /** `requesting` tells its own requests from the firmware's; `forStandby` is what the coming reset is for. */
  const own = state.record(`${name}.resets`, { requesting: false, forStandby: false, inStandby: false });
  const systemReset = context.output('RESET');
  const [mode, options] = [input('MODE'), input('OPTIONS')];
  const resetPin = context.pins[RCC_PINS.indexOf('NRST')];

  const request = (forStandby: boolean) => {
    Object.assign(own, { requesting: true, forStandby });
    context.requestReset();
    own.requesting = false;
  };
  const resetFor = (flag: 'IWDGRSTF' | 'WWDGRSTF' | 'LPWRRSTF') => {
    r.CSR[flag] = 1;
    request(false);
  };
  const waking = microseconds.alarm(`${name}.waking`, () => {
    own.inStandby = false;
    request(true);
  });

  chip.socket.onResetRequest(() => {
    if (own.requesting) return;
    r.CSR.SFTRSTF = 1;
    own.forStandby = false;
  });
  input('IWDG_RESET').onChange((level) => level && resetFor('IWDGRSTF'));
  input('WWDG_RESET').onChange((level) => level && resetFor('WWDGRSTF'));
  resetPin.drive('weakPull', 1);
  resetPin.onChange(() => request(false));
  mode.onChange((value) => {
    const permit = value === PowerMode.standby ? Option.standbyAllowed : Option.stopAllowed;
    if (value >= PowerMode.stop && (options.value & permit) === 0) {
      resetFor('LPWRRSTF');
    } else if (value === PowerMode.standby) {
      own.inStandby = true;
      request(true);
    } else if (own.inStandby) {
      waking.after(STANDBY_WAKE_MICROSECONDS);
    }
  });
  r.CSR.onWrite(() => {
    if (r.CSR.RMVF) r.CSR.value &= 0x00ff_ffff;
  });

  state.onReset(() => {
    if (!own.forStandby) {
      own.inStandby = false;
      waking.cancel();
      // Every system reset pulls the pin low, so its flag goes with all the others.
      r.CSR.PINRSTF = 1;
      r.CSR.LSION = 0;
      systemReset.pulse();
      for (const branch of chip.branches.filter(({ connection }) => connection.bus === 'LSI')) branch.pulseReset();
    }
    own.forStandby = false;
    if (own.inStandby || resetPin.level === 0) chip.socket.holdInReset();
  });
}
