import { untrack } from 'svelte';
import { SvelteMap } from 'svelte/reactivity';
import type { Page, PageRequest } from '../shell';
import { Job } from './job.svelte';
import { Query } from './query.svelte';
import { toasts } from './toasts.svelte';

const PAGE_ROWS = 200;

type Fetch<Row> = (job: Job, page: PageRequest) => Promise<Page<Row>>;

/** One state of a long list that stays in the shell, fetched a page at a time. */
export class Rows<Row> {
  readonly total: number;
  /** Where the path that was looked for is. */
  readonly found: number | null;
  readonly #pages = new SvelteMap<number, Row[]>();
  readonly #requests: Promise<void>[] = [];

  constructor(
    first: Page<Row>,
    private readonly fetch: Fetch<Row>,
  ) {
    [this.total, this.found] = [first.total, first.found];
    this.#pages.set(0, first.rows);
    this.#requests[0] = Promise.resolve();
  }

  /** The row, once its page has come. */
  at(index: number): Row | undefined {
    return this.#pages.get(Math.floor(index / PAGE_ROWS))?.[index % PAGE_ROWS];
  }

  /** The rows from `first` to `last`, both included. */
  async load(first: number, last = first): Promise<Row[]> {
    for (let page = Math.floor(first / PAGE_ROWS); page * PAGE_ROWS <= last; page++) {
      await (this.#requests[page] ??= this.#fetchPage(page));
    }
    return Array.from(
      { length: last - first + 1 },
      (_, offset) => this.at(first + offset) ?? [],
    ).flat() as Row[];
  }

  async #fetchPage(page: number) {
    const request = { start: page * PAGE_ROWS, count: PAGE_ROWS, find: null };
    const fetched = await toasts.attempt('The list is incomplete', () =>
      this.fetch(new Job('Listing'), request),
    );
    if (fetched) this.#pages.set(page, fetched.rows);
  }
}

/** `prepare` reads the state that the list depends on; `find` names the path whose place is wanted. */
export function pagedQuery<Row>(prepare: () => Fetch<Row>, find: () => string | undefined) {
  return new Query('Listing', async (job) => {
    const fetch = prepare();
    const rows = new Rows(
      await fetch(job, { start: 0, count: PAGE_ROWS, find: untrack(find) ?? null }),
      fetch,
    );
    if (rows.found !== null) await rows.load(rows.found);
    return rows;
  });
}
