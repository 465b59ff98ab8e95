import ui from '@nuxt/ui/vite';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { theme } from './renderer/theme.ts';

export default defineConfig({
  main: {
    build: {
      rolldownOptions: {
        input: {
          desktop: 'main/desktop/main.ts',
          cli: 'main/cli/main.ts',
          'job-worker': 'main/service/job-worker.ts',
          'sqlite-write-worker': 'db/engines/sqlite-write-worker.ts',
        },
        // One flat folder, so that any chunk can find the renderer and the workers from its own address.
        output: { chunkFileNames: '[name]-[hash].js', comments: { jsdoc: false } },
      },
    },
  },
  preload: {
    // A sandboxed preload must be one CommonJS file.
    build: { rolldownOptions: { input: 'preload/bridge.ts', output: { format: 'cjs', entryFileNames: 'bridge.cjs' } } },
  },
  renderer: {
    root: 'renderer',
    plugins: [
      vue(),
      ui({ ui: theme, autoImport: false, icon: { clientBundle: { scan: { globInclude: ['**/*.{vue,ts}'] } } } }),
    ],
    build: {
      minify: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      reportCompressedSize: false,
      rolldownOptions: { input: 'renderer/index.html' },
    },
  },
});
