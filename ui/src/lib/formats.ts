import type { Format } from '../shell';
import { BookOpenText, Bot, Boxes, FileArchive, FileText, History, ListTree, type Icon } from './icons';

interface FormatWords {
  name: string;
  icon: Icon;
  purpose: string;
  detail: string;
  /** The name of its own panel, beside Changes and Files. */
  panel: string;
}

export const FORMATS: Record<Format, FormatWords> = {
  jcf: {
    name: 'JCF',
    icon: History,
    purpose: 'Keep every version',
    detail: 'The folder and its whole history. Any ZIP program can open the newest version.',
    panel: 'Storage',
  },
  codebase: {
    name: 'Codebase',
    icon: Bot,
    purpose: 'Hand code to an AI model',
    detail: 'The text files in one JSON file, with token counts. Binary files are left out.',
    panel: 'Tokens',
  },
  docbase: {
    name: 'Docbase',
    icon: FileText,
    purpose: 'Hand notes to an AI model',
    detail: 'The documents in one JSON file, with token counts. Code and binary files are left out.',
    panel: 'Tokens',
  },
  snug: {
    name: 'Snug',
    icon: Boxes,
    purpose: 'Store duplicates once',
    detail: 'A small list of files. Their contents go to a store on this computer, not into the archive.',
    panel: 'Store',
  },
  ultra: {
    name: 'Ultra',
    icon: ListTree,
    purpose: 'List what is there',
    detail: 'Names, sizes, owners and permissions, without contents. It is not a backup.',
    panel: 'Listing',
  },
  babel: {
    name: 'Babel',
    icon: BookOpenText,
    purpose: 'Send it as plain text',
    detail: 'Everything, written as pages of letters that survive mail and chat.',
    panel: 'Pages',
  },
  zip: {
    name: 'ZIP',
    icon: FileArchive,
    purpose: 'Share with anyone',
    detail: 'One version as a plain ZIP file.',
    panel: 'Storage',
  },
};

export const isBundle = (format: Format) => format === 'codebase' || format === 'docbase';
