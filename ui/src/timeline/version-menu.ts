import { can, item } from '../app/actions';
import type { Tab } from '../archive/tab.svelte';
import CleanSheet from '../upkeep/CleanSheet.svelte';
import { compareSides } from '../copies/combining';
import { copy } from '../lib/desktop';
import * as icons from '../lib/icons';
import type { MenuGroups } from '../lib/popup.svelte';
import { sheets } from '../lib/sheets.svelte';
import type { Version } from '../shell';

/** `earlier` is the version that was selected before this one was. */
export function versionMenu(tab: Tab, version: Version, earlier: Version | undefined): MenuGroups {
  const others = [...new Set([earlier, tab.head])].flatMap((other) =>
    other && other !== version ? [other] : [],
  );
  return [
    [
      item('restore', 'Restore…', icons.RotateCcw),
      item('extract', 'Extract…', icons.FolderOutput),
      item('convert', 'Convert…', icons.Repeat2),
      item('copyAsText', 'Copy as text…', icons.Copy),
    ],
    others.map((other) => ({
      label: `Compare with version ${other.number}`,
      icon: icons.GitCompareArrows,
      run: () => tab.compare(version, other),
    })),
    [
      !!tab.find(version.joined) && {
        label: 'Compare the two copies that it joins',
        icon: icons.Merge,
        run: () => compareSides(tab, version),
      },
    ],
    [
      item('editMessage', 'Message and tags…', icons.Tag),
      item('branches', 'Branch from here…', icons.GitBranch),
      { label: 'Copy id', icon: icons.Hash, run: () => copy(version.id, 'the version’s id') },
    ],
    [
      can('cleanUp') &&
        version !== tab.head && {
          label: 'Remove from history…',
          icon: icons.Trash2,
          danger: true,
          run: () => sheets.open(CleanSheet, { tab, fixed: { action: 'drop', versions: [version.id] } }),
        },
    ],
  ];
}
