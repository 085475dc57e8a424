/** A kept folder's state in a few words. */

import { ago, count, total } from '../lib/words';
import type { EngineError, FolderGlance, KeptFolder } from '../shell';

export interface FolderState {
  tone: 'good' | 'plain' | 'trouble';
  text: string;
  /** The whole reason, where the text is short for it. */
  reason?: string;
}

export interface Known {
  kept: KeptFolder;
  hasArchive: boolean;
  /** Neither is there while the folder is being read. */
  glance?: FolderGlance;
  failure?: EngineError;
}

/** The gravest thing comes first. */
export function folderState({ kept, hasArchive, glance, failure }: Known, now: number): FolderState {
  if (!hasArchive) return { tone: 'trouble', text: 'Archive missing' };
  if (kept.folder.kind === 'missing') return { tone: 'trouble', text: 'Folder missing' };
  if (kept.keeping.damaged) return { tone: 'trouble', text: 'Damage found' };
  if (kept.keeping.beforeSweeping) return { tone: 'trouble', text: 'Most of the folder changed' };
  if (kept.trouble) return { tone: 'trouble', text: 'Saving failed', reason: kept.trouble };
  if (failure?.code === 'encrypted') return { tone: 'plain', text: 'Locked' };
  if (failure) return { tone: 'trouble', text: 'Could not be read', reason: failure.message };
  if (!glance) return { tone: 'plain', text: 'Looking for changes…' };
  const unsaved = total(glance.unsaved);
  if (unsaved > 0) return { tone: 'plain', text: count(unsaved, 'unsaved change') };
  return { tone: 'good', text: glance.saved ? `Saved ${ago(glance.saved, now)}` : 'Everything is saved' };
}
