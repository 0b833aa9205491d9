import type { Contribution } from '../shell/contribution-types';
import BreakpointsView from './BreakpointsView.svelte';
import CallStackView from './CallStackView.svelte';
import { commands } from './commands';
import Debugger from './Debugger.svelte';
import { debugExtension } from './editor-extension.svelte';
import FaultView from './FaultView.svelte';
import GdbItem from './GdbItem.svelte';
import HistoryItem from './HistoryItem.svelte';
import RunControls from './RunControls.svelte';
import SpeedControl from './SpeedControl.svelte';
import StopReason from './StopReason.svelte';

export default {
  panels: {
    'call-stack': { title: 'Call stack', view: CallStackView, beside: 'files' },
    breakpoints: { title: 'Breakpoints', view: BreakpointsView, beside: 'files' },
    fault: { title: 'Fault', view: FaultView, beside: 'console' },
  },
  commands,
  toolbar: [
    { order: 30, view: RunControls },
    { order: 40, view: SpeedControl },
  ],
  statusItems: [StopReason, GdbItem, HistoryItem],
  overlays: [Debugger],
  editorExtension: debugExtension,
} satisfies Contribution;
