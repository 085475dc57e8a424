import type { Tab } from '../archive/tab.svelte';
import { pickFolder } from '../lib/desktop';
import { toasts } from '../lib/toasts.svelte';
import { count, size } from '../lib/words';
import type { Direction } from '../shell';

/** Asks for another Snug store, and copies this archive's objects to or from it. */
export async function transferObjects(tab: Tab, direction: Direction) {
  const store = await pickFolder(
    direction === 'pull' ? 'Choose the store to fetch from' : 'Choose the store to copy to',
  );
  if (!store) return;
  const done = await tab.attempt('Copying', 'The objects were not copied', (job) =>
    job.call('transferObjects', { archive: tab.id, direction, store: store.id }),
  );
  if (!done) return;
  // The archive's file is the same, but what can be read through it is not.
  await tab.refresh(true);
  const missing = done.missing.length;
  toasts.show({
    tone: missing > 0 ? 'caution' : 'success',
    title: `Copied ${count(done.copied, 'object')} (${size(done.bytes)})`,
    detail: missing > 0 ? `Neither store has the other ${count(missing, 'object')}.` : undefined,
  });
}
