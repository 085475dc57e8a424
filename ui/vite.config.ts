import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';
import { pdfParts } from './pdf-parts.ts';

export default defineConfig({
  plugins: [svelte(), pdfParts()],
  logLevel: 'warn',
  // The content security policy allows no font from a data: URL.
  build: { assetsInlineLimit: 0, reportCompressedSize: false, chunkSizeWarningLimit: 1000 },
});
