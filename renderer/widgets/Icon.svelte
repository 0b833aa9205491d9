<script lang="ts" module>
  const outlines = {
    open: 'M2 12.5v-9h4l1.5 2H13v2M2 12.5l2-5h10.5l-2 5z',
    step: 'M8 2v7M5 6.5l3 3 3-3M8 13.2v.1M7.3 13.2a.7.7 0 1 0 1.4 0 .7.7 0 1 0-1.4 0',
    reset: 'M3.2 6.2A5.2 5.2 0 1 1 3 9.4M2.8 2.8v3.6h3.6',
    'step-over': 'M2.5 8.5a5.6 5.6 0 0 1 10.6-1.8M13.5 3v4h-4M7.3 12.2a.7.7 0 1 0 1.4 0 .7.7 0 1 0-1.4 0',
    'step-out': 'M8 9.5v-7M5 5.3l3-3 3 3M7.3 13.2a.7.7 0 1 0 1.4 0 .7.7 0 1 0-1.4 0',
    'step-back': 'M13.5 8.5A5.6 5.6 0 0 0 2.9 6.7M2.5 3v4h4M7.3 12.2a.7.7 0 1 0 1.4 0 .7.7 0 1 0-1.4 0',
    'step-instruction': 'M3 3.5h6M3 8h4M3 12.5h6M12 4v7M10 9.2l2 2 2-2',
    rewind: 'M10 3v10L3 8zM13 3v10',
    build: 'M6.5 2.5h4l3 3-2 2-2-2-6 8L2 12l6-7.5z',
    folder: 'M2 12.5v-9h4l1.5 2H14v7z',
    search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.3 10.3 14 14',
    error: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM6 6l4 4M10 6l-4 4',
    edit: 'm3 13 .7-3L11 2.7 13.3 5 6 12.3z',
    chart: 'M2.5 2.5v11h11M5 10l2.5-4 2.5 2.5L13 4',
    eye: 'M1.5 8C3 5 5.3 3.8 8 3.8S13 5 14.5 8C13 11 10.7 12.2 8 12.2S3 11 1.5 8zM8 6.2a1.8 1.8 0 1 0 0 3.6 1.8 1.8 0 0 0 0-3.6z',
    chevron: 'M4.5 6.5 8 10l3.5-3.5',
    close: 'm4 4 8 8M12 4l-8 8',
    maximise: 'M9.5 3H13v3.5M6.5 13H3V9.5M13 3 9.5 6.5M3 13l3.5-3.5',
    restore: 'M13 6.5H9.5V3M3 9.5h3.5V13M9.5 6.5l4-4M6.5 9.5l-4 4',
    layout: 'M2.5 3h11v10h-11zM6 3v10M6 8h7.5',
    clear: 'M3 4.5h10M6.5 4.5V3h3v1.5M4.5 4.5l.5 8.5h6l.5-8.5',
    file: 'M4 2h5l3 3v9H4zM9 2v3h3',
    chip: 'M4.5 4.5h7v7h-7zM6.5 2v2.5M9.5 2v2.5M6.5 11.5V14M9.5 11.5V14M2 6.5h2.5M2 9.5h2.5M11.5 6.5H14M11.5 9.5H14',
    alert: 'M8 2.5 14 13H2zM8 6.5v3M8 11.3v.1',
    plus: 'M3 8h10M8 3v10',
    minus: 'M3 8h10',
    save: 'M8 2.5V10M5 7.2l3 3 3-3M3 11v2.5h10V11',
    pin: 'M5.5 2.5h5M6.5 2.5v4L4 9.5h8l-2.5-3v-4M8 9.5V14',
    stopwatch: 'M8 4a5 5 0 1 0 0 10A5 5 0 0 0 8 4zM8 6.5V9l1.5 1M6.5 1.8h3M8 2v2',
    check: 'm3.5 8.5 3 3 6-7',
    moon: 'M13 9.5A5.5 5.5 0 1 1 6.5 3a4.5 4.5 0 0 0 6.5 6.5z',
    menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
    command: 'm3 4.5 3.5 3.5L3 11.5M8.5 12H13',
    present: 'M2 3h12v8H2zM8 11v2.5M5.5 13.5h5',
    // The tabs of panels, by their ids.
    'call-stack': 'm8 2.5 6 3-6 3-6-3zM2 8.3l6 3 6-3M2 11l6 3 6-3',
    breakpoints: 'M2.5 4.5h8L14 8l-3.5 3.5h-8z',
    registers: 'M2.5 3h11v10h-11zM2.5 6.3h11M2.5 9.7h11M6 3v10',
    variables: 'M4.5 3a7 7 0 0 0 0 10M11.5 3a7 7 0 0 1 0 10M6.3 6l3.4 4M9.7 6l-3.4 4',
    editor: 'M5.5 4.5 2 8l3.5 3.5M10.5 4.5 14 8l-3.5 3.5',
    disassembly: 'M2.5 4H4M2.5 8H4M2.5 12H4M6.5 4h7M6.5 8H11M6.5 12h6',
    memory: 'M2 4.5h12v6H2zM5 6.8v1.4M8 6.8v1.4M11 6.8v1.4M4 10.5v2M6.7 10.5v2M9.3 10.5v2M12 10.5v2',
    performance: 'M3.2 12.5a6 6 0 1 1 9.6 0M8 9.5l2.8-3.3',
    timeline: 'M2.5 4h5M6 8h5M9.5 12h4',
    profile: 'M2.5 3h11v3.3h-11zM2.5 6.3v3.4H10V6.3M2.5 9.7V13h4V9.7',
    plots: 'M2 8c1.5-6 3.5-6 6 0s4.5 6 6 0',
    console: 'M2 3h12v10H2zM4.5 6l2 2-2 2M8.5 10.2h3',
    problems: 'M8 2.5 14 13H2zM8 6.5v3M8 11.3v.1',
    fault: 'M9 2 3.5 9H8l-1 5 5.5-7H8z',
    analyser: 'M1.5 11.5H4v-7h4v7h3.5v-7h3',
    trace: 'M1.5 8h3L6.3 3.5l3.4 9L11.5 8h3',
    board: 'M2 3h12v10H2zM5 6h4v4H5zM11.5 6v.1M11.5 10v.1',
    nvic: 'M2 12.5h3V8h3V3.5h3v9h3',
    tasks: 'm2.5 4.5 1.2 1.2L6 3.3M8.5 4.5h5M2.5 11l1.2 1.2L6 9.8M8.5 11h5',
    fpu: 'M3 4.5h10M6 4.5V12M10.5 4.5v6.3c0 1.2 1 1.5 2 1',
    peripherals: 'M6 2v3M10 2v3M4 5h8v2.5a4 4 0 0 1-8 0zM8 11.5V14',
    keyboard: 'M2 4.5h12v7H2zM4.5 7h.1M7 7h.1M9.3 7h.1M11.5 7h.1M5.5 9.4h5',
  };
  const solids = { run: 'M4.5 3v10l8-5z', pause: 'M4.5 3.5h1.7v9H4.5zM9.8 3.5h1.7v9H9.8z' };

  export type IconName = keyof typeof outlines | keyof typeof solids;
  const paths: Record<IconName, string> = { ...outlines, ...solids };
  export const isIconName = (name: string): name is IconName => name in paths;
</script>

<script lang="ts">
  let { name, size = 14 }: { name: IconName; size?: number } = $props();
</script>

<svg viewBox="0 0 16 16" width={size} height={size} aria-hidden="true">
  <path d={paths[name]} fill={name in solids ? 'currentColor' : 'none'} />
</svg>

<style>
  svg {
    flex: none;
    stroke: currentColor;
    stroke-width: 1.4;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
</style>
