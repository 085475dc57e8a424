import type { Tab } from '../archive/tab.svelte';
import { showFolder } from '../lib/desktop';
import { toasts } from '../lib/toasts.svelte';
import { changesInWords } from '../lib/words';
import type { Restoration, Restoring } from '../shell';

export const RESTORE_WORDS = { modified: 'replaced', added: 'added', deleted: 'removed', renamed: 'renamed' };

const NAMES_LISTED = 5;

export function someOf(names: string[]): string {
  const rest = names.length > NAMES_LISTED ? ` and ${names.length - NAMES_LISTED} more` : '';
  return names.slice(0, NAMES_LISTED).join(', ') + rest;
}

export function outcome({ counts, savedAs, keptAside, skipped, uncovered }: Restoration): string {
  return [
    changesInWords(counts, RESTORE_WORDS) || 'Nothing had to change',
    savedAs !== null && `Your unsaved changes are kept as version ${savedAs}`,
    keptAside.length > 0 && `Kept under another name: ${someOf(keptAside)}`,
    skipped.length > 0 && `Not restored: ${someOf(skipped.map(({ path }) => path))}`,
    uncovered.length > 0 && `No longer ignored: ${someOf(uncovered)}`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Says how a restore went, and offers to undo it. */
export function announceRestore(tab: Tab, title: string, request: Restoring, restored: Restoration) {
  const { undo: before, folder } = restored;
  const undo = async (version: string) => {
    tab.undo = undefined;
    const undone = await tab.attempt('Undoing', 'The restore was not undone', (job) =>
      job.call('restore', { ...request, version }),
    );
    if (!undone) return;
    tab.select(tab.head);
    toasts.show({ tone: 'success', title: 'The restore is undone', detail: outcome(undone) });
  };
  tab.undo = before === null ? undefined : () => undo(before);
  tab.select(tab.head);
  const actions = [];
  if (folder && request.to) actions.push({ label: 'Show', run: () => showFolder(folder) });
  if (tab.undo) actions.push({ label: 'Undo', run: () => tab.undo?.() });
  toasts.show({ tone: 'success', title, detail: outcome(restored), actions });
}
