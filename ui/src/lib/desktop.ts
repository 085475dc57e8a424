/** Dialogs, the clipboard and the file manager, each of which reports its own failure. */

import { call, type Place, type Wanted } from '../shell';
import { toasts } from './toasts.svelte';

export const isMac = navigator.userAgent.includes('Mac');

let isPicking = false;

/** Empty if the user cancels. */
export async function pick(wanted: Wanted, title: string, near?: Place): Promise<Place[]> {
  // GTK's dialogs leave the window usable, and a second would only hide the first.
  if (isPicking) return [];
  isPicking = true;
  const request = { wanted, title, near: near?.id ?? null };
  const picked = await toasts.attempt('The dialog did not open', () => call('pick', request));
  isPicking = false;
  return picked ?? [];
}

export async function pickFolder(title: string, near?: Place): Promise<Place | undefined> {
  return (await pick('folder', title, near))[0];
}

export function copy(text: string, what: string) {
  return toasts.attempt('Nothing was copied', async () => {
    await call('copy', text);
    toasts.show({ tone: 'success', title: `Copied ${what}` });
  });
}

export function showFolder(place: Place) {
  return toasts.attempt('The folder did not open', () => call('showFolder', place.id));
}
