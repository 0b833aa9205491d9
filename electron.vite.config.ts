import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import { COMMON_JS } from './scripts/build/common-js.js';
import { prebuiltBoards } from './scripts/build/prebuilt-boards.js';
import { BUNDLE_LIST } from './scripts/shipped.js';

// The oldest Electron that we support is 25: Node 18, Chromium 114, and no ES modules outside the page.
export default defineConfig({
  main: {
    plugins: [prebuiltBoards()],
    build: {
      target: 'node18',
      rolldownOptions: {
        checks: { bundlerTimings: false },
        input: { electron: 'main/electron/main.ts', web: 'main/web/main.ts', worker: 'main/runner/worker.ts' },
        output: COMMON_JS,
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      rolldownOptions: { input: { preload: 'main/electron/preload.ts' }, output: COMMON_JS },
    },
  },
  renderer: {
    root: 'renderer',
    plugins: [svelte()],
    build: {
      target: 'chrome114',
      minify: true,
      license: { fileName: BUNDLE_LIST },
      // The content policy allows no data: URL but an image.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { checks: { bundlerTimings: false }, input: 'renderer/index.html' },
    },
  },
});
