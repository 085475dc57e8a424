/** Folds away the paragraphs, rows, slides or pages that are far from any change. */

import type { Mark } from '../../shell';

/** The items from `start` up to `end`. */
export interface Stretch {
  start: number;
  end: number;
  isFolded: boolean;
}

export const isChanged = (item: { mark: Mark } | undefined) => item !== undefined && item.mark !== 'same';

/**
 * Cuts `total` items into stretches. A fold is worth its row only from `leastFolded` items on, and is open
 * once its start is in `opened`.
 */
export function fold(
  total: number,
  isWanted: (index: number) => boolean,
  opened: ReadonlySet<number>,
  leastFolded = 2,
): Stretch[] {
  const stretches: Stretch[] = [];
  for (let start = 0, end = 1; start < total; start = end++) {
    const wanted = isWanted(start);
    while (end < total && isWanted(end) === wanted) end++;
    stretches.push({ start, end, isFolded: !wanted && end - start >= leastFolded && !opened.has(start) });
  }
  return stretches;
}

export const indicesOf = ({ start, end }: { start: number; end: number }) =>
  Array.from({ length: end - start }, (_, offset) => start + offset);

export const changedIndices = (items: { mark: Mark }[]) =>
  items.flatMap((item, index) => (isChanged(item) ? [index] : []));
