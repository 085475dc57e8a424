import type { Tab } from '../archive/tab.svelte';
import type { Change, Span } from '../shell';

/** Where a file on show comes from. */
export interface Source {
  tab: Tab;
  span: Span;
  path: string;
}

export const requestFor = ({ tab, span, path }: Source) => ({ archive: tab.id, span, path });

/** Equal for the same file in the same stretch of history. */
export const keyOf = (source: Source) => JSON.stringify(requestFor(source));

/** The file as it was before `change`, which is what the source's span did to it. */
export function before({ tab, span }: Source, change: Change): Source | undefined {
  if (!change.old) return undefined;
  const { path } = change.old;
  if (span.kind === 'unsaved') return { tab, path, span: { kind: 'contents' } };
  let id = tab.head?.id;
  if (span.kind === 'between') id = span.old;
  if (span.kind === 'version') id = tab.find(span.id)?.parent ?? undefined;
  return id === undefined ? undefined : { tab, path, span: { kind: 'version', id } };
}
