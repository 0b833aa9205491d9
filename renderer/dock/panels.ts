import AnalyserActions from '../analyser/AnalyserActions.svelte';
import AnalyserView from '../analyser/AnalyserView.svelte';
import ConsoleActions from '../console/ConsoleActions.svelte';
import ConsoleView from '../console/ConsoleView.svelte';
import DisassemblyActions from '../disassembly/DisassemblyActions.svelte';
import DisassemblyView from '../disassembly/DisassemblyView.svelte';
import EditorActions from '../editor/EditorActions.svelte';
import EditorView from '../editor/EditorView.svelte';
import FilesView from '../files/FilesView.svelte';
import PerformanceActions from '../performance/PerformanceActions.svelte';
import PerformanceView from '../performance/PerformanceView.svelte';
import RegistersView from '../registers/RegistersView.svelte';
import TimelineActions from '../timeline/TimelineActions.svelte';
import TimelineView from '../timeline/TimelineView.svelte';
import type { Panel } from '../shell/contribution-types';

export const panels: Record<string, Panel> = {
  files: { title: 'Files', view: FilesView },
  registers: { title: 'Registers', view: RegistersView },
  editor: { title: 'Editor', view: EditorView, actions: EditorActions, keepAlive: true },
  disassembly: { title: 'Disassembly', view: DisassemblyView, actions: DisassemblyActions },
  performance: { title: 'Performance', view: PerformanceView, actions: PerformanceActions },
  timeline: { title: 'Timeline', view: TimelineView, actions: TimelineActions },
  console: { title: 'Console', view: ConsoleView, actions: ConsoleActions, keepAlive: true },
  analyser: { title: 'Logic analyser', view: AnalyserView, actions: AnalyserActions },
};
