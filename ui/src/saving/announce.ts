import type { Tab } from '../archive/tab.svelte';
import { sheets } from '../lib/sheets.svelte';
import { toasts } from '../lib/toasts.svelte';
import { changesInWords, count } from '../lib/words';
import RestoreSheet from '../restoring/RestoreSheet.svelte';
import type { Saved } from '../shell';

/** A version that did not come from the linked folder leaves that folder behind. */
export function announce(tab: Tab, { version, counts, skipped }: Saved, isFromFolder = false) {
  if (!version)
    return toasts.show({ tone: 'info', title: 'Nothing has changed', detail: 'No version was added.' });
  tab.select(tab.head);
  const lost = skipped.filter(({ reason }) => reason !== 'ignored' && reason !== 'ownFile');
  const names = lost.slice(0, 3).map(({ path, detail }) => `${path} (${detail})`);
  const omitted =
    lost.length > 0 ? `\n${count(lost.length, 'item')} could not be kept exactly: ${names.join(', ')}` : '';
  const updateFolder = {
    label: 'Update folder…',
    run: () => sheets.open(RestoreSheet, { tab, version, paths: [] }),
  };
  const actions = !isFromFolder && tab.unsavedCount > 0 && tab.hasContents ? [updateFolder] : [];
  toasts.show({
    tone: 'success',
    title: `Saved version ${version.number}`,
    detail: changesInWords(counts) + omitted,
    actions,
  });
}
