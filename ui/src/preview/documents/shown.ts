import type { Snippet } from 'svelte';
import type { DocumentId } from '../../shell';

/** What every view of a document is given. */
export interface Shown {
  /** What its rows, pictures and bytes are asked for by. */
  document: DocumentId;
  /** Whether it has marks to step through, and so unchanged stretches to fold. */
  compare: boolean;
  /** What a search found in it. */
  pattern: RegExp | undefined;
  /** The line above the view, which takes the view's own controls. */
  header: Snippet<[Snippet]>;
}
