import type { ShownFile } from '../shell';

/** How files are shown. It holds from one file to the next, until the window closes. */
export const viewing = $state({
  /** The preview has the whole window. */
  isExpanded: false,
  /** The preview's width in pixels. */
  width: 0,
  table: 'document' as 'document' | 'text',
  markdown: 'text' as 'document' | 'text',
  photos: 'one' as 'one' | 'all',
});

/** Below this, two texts or pages beside each other have too few words in a line. */
const TWO_PANES = 560;

export const hasRoomForTwo = () => viewing.width >= TWO_PANES;

export function makeRoomForTwo() {
  if (!hasRoomForTwo()) viewing.isExpanded = true;
}

export function isShownAsDocument({ form, problem }: ShownFile): boolean {
  if (!form || problem) return false;
  return form === 'packed' || viewing[form] === 'document';
}
