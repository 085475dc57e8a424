import type { Tab } from '../archive/tab.svelte';
import { toasts } from '../lib/toasts.svelte';
import { changesInWords, count } from '../lib/words';
import type { Saved } from '../shell';

/** Says how a save went. */
export function announce(tab: Tab, { version, counts, skipped }: Saved) {
  if (!version)
    return toasts.show({ tone: 'info', title: 'Nothing has changed', detail: 'No version was added.' });
  tab.select(tab.head);
  const lost = skipped.filter(({ reason }) => reason !== 'ignored' && reason !== 'ownFile');
  const names = lost.slice(0, 3).map(({ path, detail }) => `${path} (${detail})`);
  const omitted =
    lost.length > 0 ? `\n${count(lost.length, 'item')} could not be kept exactly: ${names.join(', ')}` : '';
  toasts.show({
    tone: 'success',
    title: `Saved version ${version.number}`,
    detail: changesInWords(counts) + omitted,
  });
}
