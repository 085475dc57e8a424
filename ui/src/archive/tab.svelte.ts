import { SvelteSet } from 'svelte/reactivity';
import { coalesce } from '../lib/coalesce';
import { Job } from '../lib/job.svelte';
import { TickSet } from '../lib/ticks.svelte';
import { toasts } from '../lib/toasts.svelte';
import { total } from '../lib/words';
import { asError, call } from '../shell';
import type {
  EngineError,
  FolderStatus,
  LinkedFolder,
  Overview,
  Place,
  SecondCopy,
  Span,
  Version,
} from '../shell';

export type Pane = 'changes' | 'files' | 'format';
export type View = 'diff' | 'file' | 'history';

/** A shorter history fits in the timeline. */
const VERSIONS_FOR_STRIP = 8;

/** What a search found in a file. A document has no lines. */
export interface FoundText {
  line: number | null;
  text: string;
}

/** One open archive: what is known of it, what is selected in it, and the work running on it. */
export class Tab {
  overview = $state.raw<Overview>();
  failure = $state.raw<EngineError>();
  link = $state.raw<LinkedFolder | null>(null);
  status = $state.raw<FolderStatus>();
  statusFailure = $state.raw<EngineError>();
  secondCopy = $state.raw<SecondCopy | null>(null);
  jobs = $state.raw<Job[]>([]);
  #writers = $state(0);
  #isClosed = false;
  #mustReread = true;

  span = $state.raw<Span>({ kind: 'contents' });
  pane = $state<Pane>('changes');
  view = $state<View>('diff');
  path = $state<string>();
  /** A new object each time that the lists are to find `path`, and the preview what a search found. */
  revealed = $state.raw<{ path: string; found: FoundText | undefined }>();
  readonly expanded = new SvelteSet<string>();

  /** Decided when the archive is opened, so that a save moves nothing under the pointer. */
  showsStrip = $state(false);

  draft = $state('');
  readonly ticks = new TickSet();
  undo = $state.raw<() => Promise<void>>();

  readonly versions = $derived(this.overview?.versions ?? []);
  readonly newestFirst = $derived(this.versions.toReversed());
  readonly #byId = $derived(Object.fromEntries(this.versions.map((version) => [version.id, version])));
  readonly head = $derived(this.find(this.overview?.head));
  /** The version on show, or the newer of two that are compared. */
  readonly version = $derived(
    this.find(
      this.span.kind === 'version' ? this.span.id : this.span.kind === 'between' ? this.span.new : null,
    ),
  );
  readonly base = $derived(this.find(this.span.kind === 'between' ? this.span.old : null));
  readonly unsavedCount = $derived(this.status ? total(this.status.counts) : 0);
  /** Whether the linked folder is known to equal the newest version. */
  readonly folderIsNewest = $derived(
    !!this.status && this.unsavedCount === 0 && !this.overview?.hasUnsavedContent,
  );
  readonly format = $derived(this.overview?.summary.format ?? 'jcf');
  readonly hasHistory = $derived(this.overview?.holds.history ?? false);
  readonly unreadable = $derived(this.status?.skipped.filter(({ reason }) => reason === 'unreadable') ?? []);
  readonly hasPassword = $derived(this.overview?.summary.hasPassword ?? false);
  readonly hasContents = $derived(this.overview?.holds.contents ?? false);
  /** A plain ZIP is a source and a target, but takes no versions. */
  readonly takesVersions = $derived(this.format !== 'zip');

  constructor(readonly place: Place) {}

  get id() {
    return this.place.id;
  }

  get isWriting() {
    return this.#writers > 0;
  }

  /** The archive's handle, for a query that must be asked again when the archive changes. */
  get current() {
    void this.overview;
    return this.id;
  }

  /** What is on show, for a query that must be asked again when that changes. */
  get scope() {
    if (this.span.kind === 'unsaved') void this.status;
    return { archive: this.current, span: this.span };
  }

  find(id: string | null | undefined): Version | undefined {
    return id && Object.hasOwn(this.#byId, id) ? this.#byId[id] : undefined;
  }

  select(version: Version | undefined) {
    this.span = version ? { kind: 'version', id: version.id } : { kind: 'contents' };
  }

  compare(one: Version, other: Version) {
    if (one.id === other.id) return this.select(one);
    const [older, newer] = one.number < other.number ? [one, other] : [other, one];
    this.span = { kind: 'between', old: older.id, new: newer.id };
    this.show('changes');
  }

  step(by: number) {
    const next = this.version ? this.versions[this.versions.indexOf(this.version) + by] : this.head;
    if (next) this.select(next);
  }

  show(pane: Pane) {
    if (pane !== this.pane && this.view !== 'history') this.view = pane === 'files' ? 'file' : 'diff';
    this.pane = pane;
  }

  reveal(path: string, found?: FoundText) {
    for (const slash of path.matchAll(/\//g)) this.expanded.add(path.slice(0, slash.index));
    [this.pane, this.view, this.path, this.revealed] = ['files', 'file', path, { path, found }];
  }

  /** Catches up with the archive's file and with its linked folder. */
  async refresh(afresh = false) {
    this.#mustReread ||= afresh;
    await this.#readArchive();
    await Promise.all([this.#readFolder(), this.readSecondCopy()]);
  }

  async readSecondCopy() {
    if (this.#isClosed || this.failure || !this.hasHistory) return;
    this.secondCopy = await call('secondCopy', this.id).catch(() => this.secondCopy);
  }

  /** Catches up with the link alone: a change on the disk is an event of its own. */
  refreshLink() {
    return this.#readArchive();
  }

  /** Runs work that changes the archive or its folder, and then catches up, whatever came of it. */
  async write<T>(job: Job, work: (job: Job) => Promise<T>): Promise<T> {
    this.#writers += 1;
    try {
      return await this.follow(job, work);
    } finally {
      this.#writers -= 1;
      await this.refresh();
    }
  }

  /** As `write`, for work that has no sheet to show its failure in. */
  attempt<T>(doing: string, failure: string, work: (job: Job) => Promise<T>) {
    return toasts.attempt(failure, () => this.write(new Job(doing), work));
  }

  /** Shows a job in the status bar while it runs. */
  async follow<T>(job: Job, work: (job: Job) => Promise<T>): Promise<T> {
    this.jobs = [...this.jobs, job];
    try {
      return await work(job);
    } finally {
      this.jobs = this.jobs.filter((other) => other !== job);
    }
  }

  close() {
    this.#isClosed = true;
    for (const job of this.jobs) job.cancel();
    void call('close', this.id);
  }

  readonly #readArchive = coalesce(async () => {
    if (this.#isClosed) return;
    const request = { archive: this.id, afresh: this.#mustReread };
    this.#mustReread = false;
    try {
      const { overview, link } = await this.follow(new Job('Opening'), (job) => job.call('open', request));
      if (overview) this.#adopt(overview);
      [this.link, this.failure] = [link, undefined];
    } catch (thrown) {
      [this.failure, this.#mustReread] = [asError(thrown), true];
    }
  });

  #adopt(overview: Overview) {
    const { span } = this;
    const wasOnNewest = span.kind === 'contents' || (span.kind === 'version' && span.id === this.head?.id);
    const isFirst = !this.overview;
    this.overview = overview;
    const isGone = span.kind !== 'unsaved' && (!this.version || (span.kind === 'between' && !this.base));
    if (wasOnNewest || isGone) this.select(this.head);
    if (isFirst) this.showsStrip = this.versions.length >= VERSIONS_FOR_STRIP;
    if (isFirst && this.versions.length < 2) this.show('files');
  }

  readonly #readFolder = coalesce(async () => {
    if (this.#isClosed || this.failure) return;
    try {
      const look = (job: Job) => job.call('status', this.id);
      const status = this.link ? await this.follow(new Job('Looking for changes'), look) : undefined;
      [this.status, this.statusFailure] = [status, undefined];
    } catch (thrown) {
      [this.status, this.statusFailure] = [undefined, asError(thrown)];
    }
    if (this.span.kind === 'unsaved' && !this.status) this.select(this.head);
    await this.#dropStaleTicks();
  });

  /** A change that is gone must not go on counting as unticked. */
  async #dropStaleTicks() {
    if (this.unsavedCount === 0) return this.ticks.reset();
    for (const path of [...this.ticks.except]) {
      const page = { start: 0, count: 0, find: path };
      const request = { archive: this.id, span: { kind: 'unsaved' }, filter: '', page } as const;
      const answer = await call('changes', request).catch(() => undefined);
      if (answer?.found === null) this.ticks.except.delete(path);
    }
  }
}
