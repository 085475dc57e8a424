import { SvelteMap } from 'svelte/reactivity';
import { call, type DocumentId, type GridRow } from '../../../shell';

/** The rows of one sheet, as far as they have been asked for. */
export class Rows {
  readonly #known = new SvelteMap<number, GridRow>();
  readonly #asked: Record<number, boolean> = {};

  constructor(
    private readonly document: DocumentId,
    private readonly grid: number,
  ) {}

  at(position: number) {
    return this.#known.get(position);
  }

  async load(positions: number[]) {
    const rows = positions.filter((position) => !this.#asked[position]);
    if (rows.length === 0) return;
    for (const position of rows) this.#asked[position] = true;
    // It fails only when another document has taken this one's place.
    const answer = await call('gridRows', { document: this.document, grid: this.grid, rows }).catch(() => []);
    answer.forEach((row, index) => this.#known.set(rows[index] ?? -1, row));
  }
}
