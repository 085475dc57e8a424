import { can } from '../app/actions';
import { announce } from '../saving/announce';
import { addFiles } from '../saving/saving';
import type { Tab } from '../archive/tab.svelte';
import CleanSheet from '../upkeep/CleanSheet.svelte';
import ConfirmSheet from '../components/ConfirmSheet.svelte';
import ExtractSheet from '../restoring/ExtractSheet.svelte';
import { copy } from '../lib/desktop';
import * as icons from '../lib/icons';
import { Job } from '../lib/job.svelte';
import type { MenuGroups } from '../lib/popup.svelte';
import { setup } from '../lib/setup.svelte';
import { sheets } from '../lib/sheets.svelte';
import { toasts } from '../lib/toasts.svelte';
import { named } from '../lib/words';
import RestoreSheet from '../restoring/RestoreSheet.svelte';
import type { Kind, Span } from '../shell';
import RenameSheet from './RenameSheet.svelte';

/** Selected paths, and the facts of the one under the cursor. */
export interface Picked {
  paths: string[];
  kind: Kind;
  /** It is gone at the end of the span, so what can be had is the file from before. */
  isDeleted: boolean;
}

/** Only the newest version can be edited, since an edit is saved as the next one. */
export const canEdit = (tab: Tab) =>
  can('addFiles') && tab.span.kind !== 'unsaved' && tab.version === tab.head;

/** The version that holds the picked files; for unsaved changes, the one that they depart from. */
function holder(tab: Tab, { isDeleted }: Picked) {
  if (tab.span.kind === 'unsaved') return tab.head;
  return isDeleted ? (tab.base ?? tab.find(tab.version?.parent) ?? tab.head) : tab.version;
}

export function openCopy(tab: Tab, path: string, span: Span = tab.span) {
  return toasts.attempt('The copy did not open', () =>
    tab.follow(new Job('Copying'), (job) => job.call('openCopy', { archive: tab.id, span, path })),
  );
}

/** Unsaved files are in the folder already. */
export const canDragOut = (tab: Tab) => setup.dragsOut && tab.hasContents && tab.span.kind !== 'unsaved';

/** The files must first be written out. Letting go before that is done calls it off. */
export async function dragOut(tab: Tab, picked: Picked) {
  const job = new Job('Copying: keep holding');
  const cancel = () => job.cancel();
  addEventListener('mouseup', cancel);
  const request = { archive: tab.id, at: holder(tab, picked)?.id ?? null, paths: picked.paths };
  await toasts.attempt('Nothing was dragged', () => tab.follow(job, () => job.call('dragOut', request)));
  removeEventListener('mouseup', cancel);
}

export const rename = (tab: Tab, path: string) => sheets.open(RenameSheet, { tab, path });

export function remove(tab: Tab, paths: string[]) {
  const edit = { action: 'delete', paths } as const;
  const run = async (job: Job) =>
    announce(tab, await tab.write(job, () => job.call('edit', { archive: tab.id, edit, message: '' })));
  return sheets.open(ConfirmSheet, {
    title: `Delete ${named(paths)}?`,
    text: 'This is saved as a new version. Earlier versions keep what you delete.',
    action: { label: 'Delete', doing: 'Saving', run },
  });
}

export function fileMenu(tab: Tab, picked: Picked): MenuGroups {
  const { paths, kind, isDeleted } = picked;
  const only = paths.length === 1 ? paths[0] : undefined;
  const version = holder(tab, picked);
  const isUnsaved = tab.span.kind === 'unsaved';
  const source: Span = isDeleted && version ? { kind: 'version', id: version.id } : tab.span;
  const isEditable = canEdit(tab) && !isDeleted;
  const canRestore = tab.hasContents && can('addFiles');
  return [
    [
      !!version &&
        canRestore && {
          label: isUnsaved ? 'Undo these changes…' : `Restore from version ${version.number}…`,
          icon: icons.RotateCcw,
          run: () => sheets.open(RestoreSheet, { tab, version, paths }),
        },
      tab.hasContents &&
        !isUnsaved && {
          label: 'Extract…',
          icon: icons.FolderOutput,
          run: () => sheets.open(ExtractSheet, { tab, version, paths }),
        },
      !!only &&
        kind === 'file' &&
        tab.hasContents && {
          label: 'Open a copy',
          icon: icons.ExternalLink,
          run: () => openCopy(tab, only, source),
        },
    ],
    [
      !!only &&
        kind !== 'directory' && {
          label: 'Show history',
          icon: icons.History,
          run: () => (tab.view = 'history'),
        },
      {
        label: only ? 'Copy path' : 'Copy paths',
        icon: icons.Copy,
        run: () => copy(paths.join('\n'), only ? 'the path' : 'the paths'),
      },
    ],
    [
      !!only &&
        isEditable &&
        kind === 'directory' && {
          label: 'Add files here…',
          icon: icons.FilePlus,
          run: () => addFiles(tab, only),
        },
      !!only && isEditable && { label: 'Rename…', icon: icons.Pencil, run: () => rename(tab, only) },
      isEditable && { label: 'Delete…', icon: icons.Trash2, run: () => remove(tab, paths) },
    ],
    [
      !!only &&
        can('cleanUp') &&
        !isUnsaved && {
          label: 'Erase from all versions…',
          icon: icons.Eraser,
          danger: true,
          run: () => sheets.open(CleanSheet, { tab, fixed: { action: 'forget', path: only } }),
        },
    ],
  ];
}
