/** The ways of adding a version. */

import { pick, pickFolder } from '../lib/desktop';
import { isBundle } from '../lib/formats';
import { sheets } from '../lib/sheets.svelte';
import { toasts } from '../lib/toasts.svelte';
import { changesInWords, count } from '../lib/words';
import RestoreSheet from '../restore/RestoreSheet.svelte';
import type { Saved, Saving } from '../shell';
import IncomingSheet from './IncomingSheet.svelte';
import SecretsSheet from './SecretsSheet.svelte';
import type { Tab } from './tab.svelte';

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

/** Saves the linked folder's ticked changes, with the typed message. */
export async function save(tab: Tab) {
  const { all, except, isEverything } = tab.ticks;
  const ticks = isEverything ? null : { all, except: [...except] };
  const request: Saving = { archive: tab.id, from: null, message: tab.draft, ticks, dryRun: false };
  const saved = await tab.attempt('Saving', 'The version was not saved', async (job) => {
    if (isBundle(tab.format)) {
      const { secrets } = await job.call('commit', { ...request, dryRun: true });
      let isAccepted = secrets.length === 0;
      if (!isAccepted) await sheets.open(SecretsSheet, { secrets, accept: () => (isAccepted = true) });
      if (!isAccepted) return undefined;
    }
    return job.call('commit', request);
  });
  if (!saved) return;
  if (tab.draft === request.message) tab.draft = '';
  tab.ticks.reset();
  if (tab.pane === 'files') tab.show('changes');
  announce(tab, saved, true);
}

export async function saveFrom(tab: Tab) {
  const folder = await pickFolder('Choose a folder to save as the next version', tab.place);
  if (folder) void sheets.open(IncomingSheet, { tab, sources: [folder], first: 'version' });
}

export async function addFiles(tab: Tab, under?: string) {
  const sources = await pick('files', 'Choose files to add', tab.place);
  if (sources.length > 0) void sheets.open(IncomingSheet, { tab, sources, under, first: 'add' });
}
