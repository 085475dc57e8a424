import type { Place } from '../shell';

/** What is being dragged over the window. */
export const drag = $state<{ places: Place[] }>({ places: [] });
