import type { Entry } from '../shell';

/** `user:group`, by name where the archive has names. */
export function ownerOf({ owner }: Entry): string {
  return [owner?.user ?? owner?.uid, owner?.group ?? owner?.gid].filter((part) => part != null).join(':');
}
