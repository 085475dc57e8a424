/** What the menu's items, and the buttons that stand for them, do and when they apply. */

import LinkSheet from '../archive/LinkSheet.svelte';
import { addFiles, save, saveFrom } from '../saving/saving';
import type { Tab } from '../archive/tab.svelte';
import { tabs } from '../archive/tabs.svelte';
import CleanSheet from '../upkeep/CleanSheet.svelte';
import DetailsSheet from '../upkeep/DetailsSheet.svelte';
import VerifySheet from '../upkeep/VerifySheet.svelte';
import CombineSheet from '../copies/CombineSheet.svelte';
import FetchSheet from '../copies/FetchSheet.svelte';
import SecondCopySheet from '../copies/SecondCopySheet.svelte';
import ConvertSheet from '../saving/ConvertSheet.svelte';
import ExtractSheet from '../restoring/ExtractSheet.svelte';
import NewSheet from '../saving/NewSheet.svelte';
import BabelTextSheet from '../formats/BabelTextSheet.svelte';
import CopyTextSheet from '../prompting/CopyTextSheet.svelte';
import { pick } from '../lib/desktop';
import type { Icon } from '../lib/icons';
import { popup, type MenuItem } from '../lib/popup.svelte';
import { sheets } from '../lib/sheets.svelte';
import PasswordSheet from '../password/PasswordSheet.svelte';
import DeletedSheet from '../restoring/DeletedSheet.svelte';
import RestoreSheet from '../restoring/RestoreSheet.svelte';
import SearchSheet from '../search/SearchSheet.svelte';
import { call, type Action, type Wanted } from '../shell';
import BranchesSheet from '../timeline/BranchesSheet.svelte';
import MessageSheet from '../timeline/MessageSheet.svelte';
import AboutSheet from './AboutSheet.svelte';
import SettingsSheet from './SettingsSheet.svelte';

type Run = () => unknown;
type Handlers = Partial<Record<Action, Run | false | undefined>>;

async function makeNew(wanted: Wanted, title: string) {
  const sources = await pick(wanted, title);
  if (sources.length > 0) void sheets.open(NewSheet, { sources });
}

async function combineWithChosen(tab: Tab) {
  const [other] = await pick('archives', 'Choose the other copy', tab.place);
  if (other) void sheets.open(CombineSheet, { tab, other });
}

function appHandlers(): Handlers {
  const tab = tabs.active;
  return {
    newFromFolder: () => makeNew('folder', 'Choose a folder to archive'),
    newFromFiles: () => makeNew('files', 'Choose files to archive'),
    open: async () =>
      (await pick('archives', 'Open an archive', tab?.place)).forEach((place) => tabs.open(place)),
    fetch: () => sheets.open(FetchSheet, {}),
    babelText: () => sheets.open(BabelTextSheet, {}),
    settings: () => sheets.open(SettingsSheet, {}),
    about: () => sheets.open(AboutSheet, {}),
    home: tab && (() => (tabs.active = undefined)),
    nextTab: tabs.all.some((other) => other !== tab) && (() => tabs.next()),
    close: tab && (() => tabs.close(tab)),
    refresh: tab && !tab.isWriting && (() => tab.refresh(true)),
  };
}

function readingHandlers(tab: Tab): Handlers {
  return {
    extract: tab.hasContents && (() => sheets.open(ExtractSheet, { tab, version: tab.version, paths: [] })),
    convert: () => sheets.open(ConvertSheet, { tab }),
    copyAsText: tab.hasContents && (() => sheets.open(CopyTextSheet, { tab })),
    details: () => sheets.open(DetailsSheet, { tab }),
    verify: () => sheets.open(VerifySheet, { tab }),
    search: () => sheets.open(SearchSheet, { tab }),
    deletedFiles: tab.hasContents && tab.takesVersions && (() => sheets.open(DeletedSheet, { tab })),
    showChanges: () => tab.show('changes'),
    showFiles: () => tab.show('files'),
    showFormat: () => tab.show('format'),
    older: () => tab.step(-1),
    newer: () => tab.step(1),
  };
}

function writingHandlers(tab: Tab): Handlers {
  const { version, hasHistory } = tab;
  const isInFolder = version === tab.head && tab.folderIsNewest;
  return {
    save: tab.ticks.count(tab.unsavedCount) > 0 && (() => save(tab)),
    saveFrom: () => saveFrom(tab),
    addFiles: () => addFiles(tab),
    restore:
      version &&
      tab.hasContents &&
      !isInFolder &&
      (() => sheets.open(RestoreSheet, { tab, version, paths: [] })),
    undo: tab.undo,
    editMessage: version && hasHistory && (() => sheets.open(MessageSheet, { tab, version })),
    branches: hasHistory && (() => sheets.open(BranchesSheet, { tab })),
    linkFolder: () => sheets.open(LinkSheet, { tab }),
    secondCopy: hasHistory && (() => sheets.open(SecondCopySheet, { tab })),
    combine: hasHistory && (() => combineWithChosen(tab)),
    password: tab.format === 'jcf' && (() => sheets.open(PasswordSheet, { tab })),
    cleanUp: hasHistory && (() => sheets.open(CleanSheet, { tab })),
  };
}

function handlers(): Handlers {
  const quit = () => call('quit', false);
  if (sheets.stack.length > 0) return { quit };
  const tab = tabs.active;
  if (!tab?.overview || tab.failure) return { quit, ...appHandlers() };
  const canWrite = tab.takesVersions && !tab.isWriting;
  return { quit, ...appHandlers(), ...readingHandlers(tab), ...(canWrite && writingHandlers(tab)) };
}

export function enabledActions(): Action[] {
  return Object.entries(handlers()).flatMap(([action, run]) => (run ? [action as Action] : []));
}

export const can = (action: Action) => Boolean(handlers()[action]);

export function perform(action: Action) {
  popup.close();
  const run = handlers()[action];
  if (run) run();
}

/** An action as an item of a pop-up menu, if it applies now. */
export function item(action: Action, label: string, icon: Icon): MenuItem | false {
  return can(action) && { label, icon, run: () => perform(action) };
}
