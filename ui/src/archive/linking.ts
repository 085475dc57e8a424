import type { Tab } from './tab.svelte';

export function unlink(tab: Tab) {
  const filter = { all: false, include: [], exclude: [] };
  return tab.attempt('Unlinking', 'The folder is still linked', (job) =>
    job.call('setLink', { archive: tab.id, folder: null, filter }),
  );
}
