import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Plugin } from 'vite';

const PACKAGE = path.dirname(createRequire(import.meta.url).resolve('pdfjs-dist/package.json'));

/** Puts in `pdf/` what pdf.js loads on demand: character maps, two fonts and picture decoders. */
export function pdfParts(): Plugin {
  return {
    name: 'pdf-parts',
    generateBundle() {
      const emit = (name: string, source: string) =>
        this.emitFile({ type: 'asset', fileName: `pdf/${name}`, source });
      emit('LICENSE', fs.readFileSync(path.join(PACKAGE, 'LICENSE'), 'utf8'));
      for (const folder of ['cmaps', 'standard_fonts', 'wasm']) {
        for (const name of fs.readdirSync(path.join(PACKAGE, folder))) {
          // The system's fonts stand in for all that a file lacks, but for the two of symbols.
          if (/liberation|^Foxit(Fixed|Serif)/i.test(name)) continue;
          const read = (encoding: BufferEncoding) =>
            fs.readFileSync(path.join(PACKAGE, folder, name), encoding);
          if (name.startsWith('LICENSE')) emit(`${folder}.${name}`, read('utf8'));
          else if (name.endsWith('_nowasm_fallback.js')) emit(name, read('utf8'));
          // As modules, since the page may import its own scripts but fetch nothing.
          else if (folder !== 'wasm') emit(`${name}.js`, `export default '${read('base64')}';`);
        }
      }
    },
  };
}
