<script lang="ts">
  import '@xterm/xterm/css/xterm.css';
  import { untrack } from 'svelte';
  import type { Frame } from '../../main/protocol/frame';
  import { maxTypedBytes } from '../../main/protocol/limits';
  import { revealPanel } from '../dock/dock';
  import { app } from '../state/app.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { LineEditor } from './line-editor';
  import { consoleOptions, lineEndings } from './options.svelte';
  import { SerialTerminal } from './serial-terminal';

  let terminal = $state.raw<SerialTerminal>();
  let blank = $state(true);
  let run = 0;
  /** The firmware has read through semihosting. It stays set, so that typing ahead is treated alike. */
  let lineMode = false;

  const lineEditor = new LineEditor({
    echo(text) {
      blank = false;
      terminal?.echo(text);
    },
    send,
    end: () => void app.request('console.end', {}),
  });

  function send(text: string) {
    const bytes = new TextEncoder().encode(text);
    for (let at = 0; at < bytes.length; at += maxTypedBytes) {
      void app.request('console.type', { bytes: bytes.slice(at, at + maxTypedBytes) });
    }
  }

  function onTyped(text: string) {
    if (lineMode) lineEditor.type(text);
    else send(text.replaceAll('\r', lineEndings[consoleOptions.enter]));
  }

  function clear() {
    terminal?.clear();
    blank = true;
  }

  function show(frame: Frame) {
    if (frame.run !== run) {
      run = frame.run;
      lineMode = false;
      lineEditor.take();
      clear();
    } else if (frame.consoleRestarts) clear();
    if (frame.console) terminal?.show(frame.console);
    for (const warning of frame.warnings) terminal?.note(`Warning: ${warning}`);
    if (frame.faultLines.length > 0) terminal?.report(frame.faultLines);
    if (frame.console || frame.warnings.length > 0 || frame.faultLines.length > 0) blank = false;
    if (!lineMode && frame.inspection?.status.condition.kind === 'input') {
      lineMode = true;
      revealPanel('console');
      terminal?.focus();
    }
  }

  function open(host: HTMLElement) {
    const opened = (terminal = untrack(() => new SerialTerminal(host, onTyped)));
    return () => opened.dispose();
  }

  const unloaded = $derived(app.target?.firmware === undefined);
  $effect(() => app.onFrame(show));
  $effect(() => terminal?.applyTheme());
  $effect(() => {
    if (unloaded) untrack(clear);
  });
  $effect(() => {
    if (consoleOptions.cleared > 0) untrack(clear);
  });
</script>

<div {@attach open}></div>
{#if blank}
  <Empty>What the firmware prints appears here. Click and type to send it input.</Empty>
{/if}

<style>
  div {
    position: absolute;
    inset: 5px 0 2px 10px;
  }

  div :global(.xterm-viewport) {
    overflow: hidden;
    background: none;
  }
</style>
