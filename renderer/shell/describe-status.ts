import type { Status } from '../../main/protocol/frame';
import { hex } from '../format';
import type { IconName } from '../widgets/Icon.svelte';

export interface StatusWords {
  label: string;
  icon: IconName;
  tone: 'good' | 'quiet' | 'warning' | 'error';
  /** What happened and what to do, when the firmware cannot go on by itself. */
  advice?: string;
}

const pausedLabels = {
  executing: 'Paused',
  asleep: 'Paused, asleep until an input',
  input: 'Paused, waiting for input',
};

export function describeStatus({ running, condition }: Pick<Status, 'running' | 'condition'>): StatusWords {
  switch (condition.kind) {
    case 'exited':
      return {
        label: `Exited with status ${condition.exitCode}`,
        // Advice covers the code, which is too much for every run that ends well.
        ...(condition.exitCode === 0
          ? { icon: 'check', tone: 'good' }
          : { icon: 'alert', tone: 'warning', advice: 'Press Run to start it again.' }),
      };
    case 'lockup':
      // The Fault panel says why, and what to do.
      return { label: `Locked up at ${hex(condition.pc)}`, icon: 'alert', tone: 'error' };
    case 'failed':
      return {
        label: 'The emulator failed',
        icon: 'alert',
        tone: 'error',
        advice: `${condition.message} Press Reset.`,
      };
  }
  if (!running) return { label: pausedLabels[condition.kind], icon: 'pause', tone: 'quiet' };
  switch (condition.kind) {
    case 'input':
      return { label: 'Waiting for input', icon: 'keyboard', tone: 'warning', advice: 'Type in the console.' };
    case 'asleep':
      return { label: 'Asleep until an input', icon: 'moon', tone: 'quiet' };
    case 'executing':
      return { label: 'Running', icon: 'run', tone: 'good' };
  }
}
