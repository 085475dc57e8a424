import type { Tab } from '../archive/tab.svelte';
import { toasts } from '../lib/toasts.svelte';
import { changesInWords, count, named } from '../lib/words';
import { RESTORE_WORDS } from '../restoring/restoring';
import { call, type Combination, type Place, type Version } from '../shell';

/** What was dropped, if that is one other copy of the archive. */
export async function copyAmong(dropped: Place[], tab: Tab): Promise<Place | undefined> {
  const [other] = dropped;
  if (dropped.length !== 1 || other?.format !== 'jcf' || !tab.hasHistory) return undefined;
  // One that does not open says why when the user goes on with it.
  const isCopy = await call('areCopies', { archive: tab.id, other: other.id }).catch(() => false);
  return isCopy ? other : undefined;
}

export function arrivals({ brought, names }: Combination['report']): string {
  const authors = [...new Set(brought.map(({ author }) => author).filter(Boolean))].slice(0, 3).join(', ');
  const parts = [];
  if (brought.length > 0) parts.push(count(brought.length, 'version') + (authors && ` from ${authors}`));
  if (names.length > 0) parts.push(count(names.length, 'tag or branch', 'tags or branches'));
  return parts.join(', and ');
}

/** Shows what each side had when `join` joined them. */
export function compareSides(tab: Tab, join: Version, path?: string) {
  const ours = tab.find(join.parent);
  const theirs = tab.find(join.joined);
  if (!ours || !theirs) return;
  tab.compare(ours, theirs);
  if (path) tab.path = path;
}

async function undoCombining(tab: Tab, version: string) {
  tab.undo = undefined;
  const undone = await tab.attempt('Undoing', 'The combining was not undone', (job) =>
    job.call('restore', { archive: tab.id, version, paths: [], to: null, dryRun: false }),
  );
  if (!undone) return;
  tab.select(tab.head);
  const detail = 'The other copy’s versions stay on the timeline.';
  toasts.show({ tone: 'success', title: 'Your files are as they were before', detail });
}

/** Says how combining went, offers to undo it, and compares the first file that is kept twice. */
export function announceCombining(tab: Tab, { report, counts }: Combination) {
  const { undo, version, keptTwice } = report;
  tab.undo = undo === null ? undefined : () => undoCombining(tab, undo);
  tab.select(tab.head);
  if (version && keptTwice[0]) compareSides(tab, version, keptTwice[0].path);
  const lines = [
    arrivals(report),
    changesInWords(counts, RESTORE_WORDS),
    keptTwice.length > 0 &&
      `Changed on both sides, and kept twice: ${named(keptTwice.map(({ path }) => path))}`,
  ];
  toasts.show({
    tone: keptTwice.length > 0 ? 'caution' : 'success',
    title: 'The copies are combined',
    detail: lines.filter(Boolean).join('\n'),
    actions: tab.undo ? [{ label: 'Undo', run: () => tab.undo?.() }] : [],
  });
}
