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
    keyboard: 'M2 4.5h12v7H2zM4.5 7h.1M7 7h.1M9.3 7h.1M11.5 7h.1M5.5 9.4h5',
  };
  const solids = { run: 'M4.5 3v10l8-5z', pause: 'M4.5 3.5h1.7v9H4.5zM9.8 3.5h1.7v9H9.8z' };

  export type IconName = keyof typeof outlines | keyof typeof solids;
  const paths: Record<IconName, string> = { ...outlines, ...solids };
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
