import { toasts } from '../lib/toasts.svelte';
import { setup } from '../lib/setup.svelte';
import { count } from '../lib/words';
import type { Tab } from './tab.svelte';

export function quietTime(seconds: number): string {
  return seconds < 60 ? count(seconds, 'second') : count(Math.round(seconds / 60), 'minute');
}

export function setAutoSave(tab: Tab, enabled: boolean) {
  return tab.attempt('Saving the setting', 'The setting was not stored', async (job) => {
    await job.call('setAutoSave', { archive: tab.id, enabled });
    if (!enabled) return;
    const detail = `While Sheaf runs, it saves once the folder has been quiet for ${quietTime(setup.choices.quietSeconds)}.`;
    toasts.show({ tone: 'success', title: 'Saving automatically', detail });
  });
}

export function unlink(tab: Tab) {
  const filter = { all: false, include: [], exclude: [] };
  return tab.attempt('Unlinking', 'The folder is still linked', (job) =>
    job.call('setLink', { archive: tab.id, folder: null, filter }),
  );
}
