import preact from '@preact/preset-vite';
import { defineConfig } from 'vite';
import { iconsPlugin } from './icons-plugin.ts';
import { leftOutPlugin } from './left-out-plugin.ts';

export default defineConfig({
  root: import.meta.dirname,
  plugins: [preact(), iconsPlugin(), leftOutPlugin()],
  build: { outDir: '../../dist/web', emptyOutDir: true, target: 'es2023', chunkSizeWarningLimit: 1200 },
  // `vite` serves the pages with hot reloading, in front of a server on its default port.
  server: { proxy: { '/api': { target: 'http://127.0.0.1:4600', ws: true } } },
});
