import { tabs } from '../archive/tabs.svelte';
import NewSheet from '../saving/NewSheet.svelte';
import { sheets } from '../lib/sheets.svelte';
import type { Place } from '../shell';
import { areArchives } from './drops';

/** Opens archives, and offers to make one of anything else. A missing file gets a tab that says so. */
export function receive(places: Place[]) {
  const present = places.filter((place) => place.kind !== 'missing');
  const opensAll = areArchives(present);
  for (const place of places) if (opensAll || place.kind === 'missing') tabs.open(place);
  if (!opensAll) void sheets.open(NewSheet, { sources: present });
}
