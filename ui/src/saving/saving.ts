/** The ways of adding a version. */

import { pick, pickFolder } from '../lib/desktop';
import { isBundle } from '../lib/formats';
import { sheets } from '../lib/sheets.svelte';
import type { Saving } from '../shell';
import { announce } from './announce';
import IncomingSheet from './IncomingSheet.svelte';
import SecretsSheet from './SecretsSheet.svelte';
import type { Tab } from '../archive/tab.svelte';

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
  announce(tab, saved);
}

export async function saveFrom(tab: Tab) {
  const folder = await pickFolder('Choose a folder to save as the next version', tab.place);
  if (folder) void sheets.open(IncomingSheet, { tab, sources: [folder], first: 'version' });
}

export async function addFiles(tab: Tab, under?: string) {
  const sources = await pick('files', 'Choose files to add', tab.place);
  if (sources.length > 0) void sheets.open(IncomingSheet, { tab, sources, under, first: 'add' });
}
