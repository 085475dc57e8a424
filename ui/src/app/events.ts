import IncomingSheet from '../saving/IncomingSheet.svelte';
import { saver } from '../archive/keeping.svelte';
import { tabs } from '../archive/tabs.svelte';
import ConfirmSheet from '../components/ConfirmSheet.svelte';
import CombineSheet from '../copies/CombineSheet.svelte';
import { copyAmong } from '../copies/combining';
import { sheets } from '../lib/sheets.svelte';
import { call, type Place, type ShellEvent } from '../shell';
import { perform } from './actions';
import { drag } from './drag.svelte';
import { offersFor } from './drops';
import { receive } from './receive';

/** The archive on show, if it opened. */
export const dropReceiver = () => (tabs.active?.overview && !tabs.active.failure ? tabs.active : undefined);

export function hear(event: ShellEvent) {
  switch (event.type) {
    case 'open':
      return receive(event.places);
    case 'dragEnter':
      return void (drag.places = event.places);
    case 'dragLeave':
      return void (drag.places = []);
    case 'drop':
      return void drop(event.places);
    case 'menu':
      return perform(event.action);
    case 'diskChanged':
      return catchUp(event.archive);
    case 'savingChanged':
      return hearSaver(event.isPaused);
    case 'quitWhileBusy':
      return askToQuit();
  }
}

/** A tab that is writing catches up by itself when it is done. */
export function catchUp(archive: number) {
  const tab = tabs.find(archive);
  if (tab && !tab.isWriting) void tab.refresh();
}

function hearSaver(isPaused: boolean) {
  saver.isPaused = isPaused;
  saver.news += 1;
  for (const tab of tabs.all) if (tab.overview && !tab.failure && !tab.isWriting) void tab.refreshLink();
}

async function drop(sources: Place[]) {
  drag.places = [];
  if (sources.length === 0 || sheets.stack.length > 0) return;
  const tab = dropReceiver();
  if (!tab || offersFor(sources, tab).length === 1) return receive(sources);
  const otherwise = () => sheets.open(IncomingSheet, { tab, sources });
  const other = await copyAmong(sources, tab);
  void (other ? sheets.open(CombineSheet, { tab, other, otherwise }) : otherwise());
}

let isAskingToQuit = false;

async function askToQuit() {
  if (isAskingToQuit) return;
  isAskingToQuit = true;
  await sheets.open(ConfirmSheet, {
    title: 'Sheaf is still working',
    text: 'Quitting stops that work. Every version that is already saved stays safe.',
    dismissLabel: 'Keep working',
    action: { label: 'Stop and quit', doing: 'Stopping', danger: true, run: () => call('quit', true) },
  });
  isAskingToQuit = false;
}
