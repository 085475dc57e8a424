/**
 * Draws the pages of a PDF with pdf.js. Only its canvas is used: no scripts, forms or links are set up,
 * and the page's content security policy lets it neither fetch nor evaluate anything.
 */

import { PDFWorker, getDocument, type PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import workerUrl from 'pdfjs-dist/legacy/build/pdf.worker.min.mjs?url';

/** Where the build puts pdf.js's character maps, fonts and picture decoders. */
const PARTS = new URL('/pdf/', location.href).href;
const MOST_PIXELS = 8_000_000;

function bytesOf(base64: string) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** The parts are modules, since the page may import its own scripts but fetch nothing. */
class BundledParts {
  async fetch({ filename }: { filename: string }) {
    if (!/^[\w-]+\.\w+$/.test(filename)) throw new Error(`${filename} is not a part of pdf.js`);
    const part: { default: string } = await import(/* @vite-ignore */ `${PARTS}${filename}.js`);
    return bytesOf(part.default);
  }
}

/** One PDF, in a worker of its own, so that closing it also ends a drawing that would never end. */
export class Pdf {
  readonly #worker = new Worker(workerUrl, { type: 'module' });
  readonly #document: Promise<PDFDocumentProxy>;
  readonly #task;

  constructor(base64: string) {
    this.#task = getDocument({
      data: bytesOf(base64),
      worker: new PDFWorker({ port: this.#worker as never }),
      BinaryDataFactory: BundledParts,
      wasmUrl: PARTS,
      useWasm: false,
      useWorkerFetch: false,
      // A font from the file is drawn as shapes, and so never reaches the system's font engine.
      disableFontFace: true,
      useSystemFonts: true,
      disableWorkerRendering: true,
      enableXfa: false,
    });
    this.#document = this.#task.promise;
  }

  /** A canvas with the page on it, `width` pixels across. */
  async draw(number: number, width: number, signal: AbortSignal): Promise<HTMLCanvasElement> {
    const page = await (await this.#document).getPage(number);
    signal.throwIfAborted();
    const natural = page.getViewport({ scale: 1 });
    const scale = Math.min(width / natural.width, Math.sqrt(MOST_PIXELS / (natural.width * natural.height)));
    const viewport = page.getViewport({ scale });
    const canvas = document.createElement('canvas');
    [canvas.width, canvas.height] = [Math.ceil(viewport.width), Math.ceil(viewport.height)];
    const task = page.render({ canvas, viewport });
    signal.addEventListener('abort', () => task.cancel());
    await task.promise.finally(() => page.cleanup());
    return canvas;
  }

  close() {
    void this.#task.destroy();
    this.#worker.terminate();
  }
}
