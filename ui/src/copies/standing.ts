import { ago } from '../lib/words';
import type { SecondCopy } from '../shell';

/** How a second copy stands, in a few words. */
export function standing({ copiedAt, isCurrent, isAhead, failure }: SecondCopy, now = Date.now()): string {
  if (isAhead) return 'has newer versions';
  if (!copiedAt) return 'not made yet';
  return isCurrent && !failure ? `up to date, ${ago(copiedAt, now)}` : `from ${ago(copiedAt, now)}`;
}
