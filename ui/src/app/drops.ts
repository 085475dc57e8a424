/** What dropping or opening some files means. */

import { named } from '../lib/words';
import type { Place } from '../shell';

export type Offer = 'open' | 'version' | 'add' | 'new';

/** What the archive on show can take. */
interface Receiver {
  place: Pick<Place, 'id' | 'name'>;
  takesVersions: boolean;
}

const isArchive = (place: Place) => place.format !== null;

/** Whether these may be old copies of one folder, to be gathered into one history. */
export const areCopies = (places: Place[]) =>
  places.length > 1 && places.every((place) => place.kind === 'folder' || place.format === 'zip');

export const areArchives = (places: Place[]) => places.every(isArchive) && !areCopies(places);

/** The likeliest comes first. */
export function offersFor(places: Place[], receiver?: Receiver): Offer[] {
  const [only] = places.length === 1 ? places : [];
  if (!receiver?.takesVersions || only?.id === receiver.place.id)
    return [areArchives(places) ? 'open' : 'new'];
  if (areArchives(places)) return only ? ['open', 'version'] : ['open'];
  if (only?.kind === 'folder') return ['version', 'add', 'new'];
  return only ? ['add', 'version', 'new'] : ['add', 'new'];
}

export function describeDrop(places: Place[], receiver?: Receiver): { title: string; detail: string } {
  const what = named(places.map((place) => place.name));
  const [first, second] = offersFor(places, receiver);
  if (second) {
    const detail = {
      open: 'Open it, or save it as the next version.',
      version: 'Save it as the next version, add it in, or make a new archive.',
    }[first as string];
    return {
      title: `Drop to bring ${what} to ${receiver?.place.name}`,
      detail: detail ?? 'Add it in, or make a new archive.',
    };
  }
  if (first === 'open') return { title: `Drop to open ${what}`, detail: 'Nothing in it is changed.' };
  return areCopies(places)
    ? {
        title: `Drop to gather ${places.length} copies into one history`,
        detail: 'Each becomes a version, oldest first.',
      }
    : { title: `Drop to make an archive of ${what}`, detail: 'Your files stay where they are.' };
}
