/** How linked folders are looked after with nobody at the window. */

import ConfirmSheet from '../components/ConfirmSheet.svelte';
import { setup } from '../lib/setup.svelte';
import { sheets } from '../lib/sheets.svelte';
import { toasts } from '../lib/toasts.svelte';
import { count } from '../lib/words';
import { call, type KeepingChoice, type PlaceId } from '../shell';

/** `news` counts the times that the saver has said something, for queries that must then be asked again. */
export const saver = $state({ isPaused: false, news: 0 });

export const THINNING =
  'All of the last day stay, then one an hour for a week, one a day for three months, and one a week after that.';

export function quietTime(seconds: number): string {
  return seconds < 60 ? count(seconds, 'second') : count(Math.round(seconds / 60), 'minute');
}

/** The shell's answer is a `savingChanged` event, on which the page catches up. */
export function setKeeping(archive: PlaceId, choice: KeepingChoice) {
  return toasts.attempt('The setting was not stored', async () => {
    await call('setKeeping', { archive, choice });
    return true;
  });
}

export async function setAutomatic(archive: PlaceId, automatic: boolean) {
  if (!(await setKeeping(archive, { automatic })) || !automatic) return;
  const detail = `Once the folder has been quiet for ${quietTime(setup.choices.quietSeconds)}, also when this window is closed and after a restart.`;
  toasts.show({ tone: 'success', title: 'Saving automatically', detail });
}

export function setThinning(archive: PlaceId, thinByAge: boolean) {
  if (!thinByAge) return setKeeping(archive, { thinByAge });
  return sheets.open(ConfirmSheet, {
    title: 'Thin out old automatic versions?',
    text: `${THINNING} So do all that you saved, named or tagged, and the last to have a deleted file. Sheaf removes the rest for good, once a day.`,
    action: { label: 'Thin out', run: () => call('setKeeping', { archive, choice: { thinByAge } }) },
  });
}

export const resume = () => toasts.attempt('Saving is still paused', () => call('setPaused', false));
