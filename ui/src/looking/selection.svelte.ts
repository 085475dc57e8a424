import { untrack } from 'svelte';
import type { Tab } from '../archive/tab.svelte';
import type { Choice } from '../components/List.svelte';
import type { Rows } from '../lib/paged.svelte';

/** The selected rows of a list of paths. The one under the cursor is the tab's `path`, which is previewed. */
export class Selection<Row> {
  cursor = $state(-1);
  paths = $state.raw<string[]>([]);
  #anchor = -1;

  constructor(
    private readonly tab: Tab,
    private readonly rows: () => Rows<Row> | undefined,
    private readonly pathOf: (row: Row) => string,
    /** The row to show when the previewed path is not in a new list. */
    fallback: (rows: Rows<Row>) => number,
  ) {
    $effect(() => {
      const fresh = rows();
      if (fresh) untrack(() => void this.#settle(fresh, fallback));
    });
  }

  has(index: number) {
    const row = this.rows()?.at(index);
    return row !== undefined && this.paths.includes(this.pathOf(row));
  }

  async choose(index: number, how: Choice = 'only') {
    const rows = this.rows();
    if (how !== 'range' || this.#anchor < 0) this.#anchor = index;
    const isBackwards = index < this.#anchor;
    this.cursor = index;
    const span = await rows?.load(Math.min(index, this.#anchor), Math.max(index, this.#anchor));
    const chosen = span?.map(this.pathOf) ?? [];
    const path = chosen.at(isBackwards ? 0 : -1);
    if (path === undefined || this.cursor !== index) return;
    if (how !== 'add') this.paths = chosen;
    else if (this.paths.includes(path)) this.paths = this.paths.filter((other) => other !== path);
    else this.paths = [...this.paths, path];
    this.tab.path = path;
  }

  /** A right click inside the selection keeps it. */
  async include(index: number) {
    if (!this.has(index)) await this.choose(index);
  }

  async #settle(rows: Rows<Row>, fallback: (rows: Rows<Row>) => number) {
    // The user may have chosen another row while this list was on its way.
    const underCursor = rows.at(this.cursor);
    const isStillThere = underCursor !== undefined && this.pathOf(underCursor) === this.tab.path;
    const index = isStillThere ? this.cursor : (rows.found ?? fallback(rows));
    if (index >= 0) return this.choose(index);
    [this.cursor, this.paths, this.tab.path] = [-1, [], undefined];
  }
}
