/** Walks through every screen and state, for the accessibility test and for the screenshots. */

import fs from 'node:fs';
import type { App } from './app';
import { program, type Home } from './home';
import { editReport, makeReport, saveReportAutomatically, writeReport } from './report';
import { makeThesis } from './thesis';

export interface Tour {
  app: App;
  home: Home;
  /** Whether the made-up histories are dated through faketime. */
  spreadOverDays: boolean;
  /** Called with each screen on show. */
  stop: (name: string) => Promise<void>;
}

/** Stops at the sheet that is open, once it shows `text`, and closes it. */
async function atSheet({ app, stop }: Tour, name: string, text: string) {
  await app.find('form', text);
  await stop(name);
  await app.press('Escape');
  await app.closed();
}

async function fromMenu(tour: Tour, item: string, name: string, text: string) {
  await tour.app.click('More');
  await tour.app.click(item);
  await atSheet(tour, name, text);
}

async function tourOfHistory(tour: Tour) {
  const { app, home, stop } = tour;
  makeThesis(home, tour.spreadOverDays);
  await app.open('thesis.jcf');
  await app.sees('2 unsaved changes');
  await app.clickRow('Versions', 'Leave out rainy days');
  await app.clickRow('Changes', 'analysis.py');
  await app.find('.tok-keyword');
  await stop('timeline');
  await app.click('Side by side');
  await app.find('.cm-merge-a');
  await stop('side-by-side');
  await app.click('Unified');
  await (await app.peek('button', 'Show the lists again'))?.click();
  await app.clickRow('Changes', 'visits.png');
  await app.sees('After 480');
  await stop('pictures');
  await app.click('Swipe');
  await stop('swipe');
  await app.ctrlClickRow('Versions', 'Draft for review');
  await app.clickRow('Changes', 'results.md');
  await app.find('.cm-changedText', 'three');
  await stop('compare');

  await app.clickRow('Versions', 'Shorten the method');
  await app.click('Files');
  await app.click('Expand data');
  await app.clickRow('Files', 'walks.bin');
  await app.sees('Open this version');
  await stop('binary');
  await app.clickRow('Files', 'analysis.py');
  await app.find('.tok-keyword');
  await app.rowMenu('Files', 'analysis.py');
  await stop('file-menu');
  await app.click('Show history');
  await app.find('.cm-changedText');
  await stop('file-history');
  await app.click('Search');
  await app.fill('Search for', 'out');
  await atSheet(tour, 'search', 'Deleted Version');

  await app.click('Extract');
  await atSheet(tour, 'extract', ' files');
  await app.click('Convert');
  await app.click('Codebase');
  await atSheet(tour, 'convert', 'Permissions are not kept');
  await fromMenu(tour, 'Copy as text', 'copy-as-text', 'left out');
  await fromMenu(tour, 'Details', 'details', 'Description');
  await fromMenu(tour, 'Check for damage', 'verify', 'No damage');
  await fromMenu(tour, 'Settings', 'settings', '.snug');
  await app.click('More');
  await app.click('Clean up');
  await app.click('Remove old versions');
  await atSheet(tour, 'clean-up', 'cannot be undone');
  await app.sheet('ctrl+t');
  await atSheet(tour, 'message-and-tags', 'Tags');
  await app.click('~/thesis');
  await app.click('Change folder');
  await atSheet(tour, 'linked-folder', 'Leave out');
  await app.click('Storage');
  await app.row('Largest files', '');
  await stop('storage');

  await app.click('Changes');
  await app.click('Compare');
  await app.clickRow('Versions', 'Draft for review');
  await app.click('Restore');
  await app.sees('Nothing is lost');
  await app.click('Restore');
  await app.sees('Restored version 10');
  await stop('restored');
}

async function tourOfFormats(tour: Tour) {
  const { app, home, stop } = tour;
  makeThesis(home, tour.spreadOverDays);
  home.write({
    'thesis/deploy.py': `KEY = "AKIA${'Q7'.repeat(8)}"\n`,
    'thesis/README copy.md': home.text('thesis/README.md'),
  });
  const panels = {
    'codebase.json': ['Tokens', 'Likely secret'],
    snug: ['Store', 'holds no contents'],
    ultra: ['Listing', 'rw-'],
    babel: ['Pages', 'Copy page'],
  };
  for (const extension of Object.keys(panels)) home.sheaf('create', 'thesis', '-o', `thesis.${extension}`);
  home.write({ '.snug': null });
  await app.start('thesis.jcf', ...Object.keys(panels).map((extension) => `thesis.${extension}`));
  for (const [extension, [panel = '', text = '']] of Object.entries(panels)) {
    await app.click(`thesis.${extension}`);
    await app.sees('Everything is saved');
    await app.click(panel);
    await app.find('#pane', text);
    await stop(panel.toLowerCase());
  }
  await app.click('Paste…');
  await atSheet(tour, 'babel-text', 'Plain text');
  await app.click('Home');
  await app.sees('Kept folders');
  await stop('recents');
}

async function tourOfBeginnings(tour: Tour) {
  const { app, home, stop } = tour;
  writeReport(home);
  home.write({ 'Bees/~$Report.docx': 'A lock, as Word leaves it', 'Bees old/Notes.txt': '' });
  home.writeHuge('films/holiday.txt');
  await app.start();
  await stop('home');
  await app.drop(['Bees', 'Bees old']);
  await atSheet(tour, 'gather', 'Version 2');
  await app.drop(['films']);
  await app.click('Create');
  await app.sees(' left');
  await stop('busy');
  await app.click('Cancel');
  await app.gone('[role=progressbar]');
  await app.click('Cancel');
  await app.drop(['Bees'], () => stop('drop'));
  await app.sees('12 files');
  await stop('new');
  await app.click('1 item left out');
  await app.click('More options');
  await stop('new-options');
  await app.click('Create');
  await app.sees('Everything is saved');
  await stop('created');
  await app.drop(['Bees old']);
  await atSheet(tour, 'incoming', 'Against the newest');
}

async function tourOfTrouble(tour: Tour) {
  const { app, home, stop } = tour;
  const long = 'report_final_v3_REAL (copy of the copy that was sent on Friday) 最終版の報告書 🎉';
  const archive = home.history(long, {
    [`${long} ${long}`]: {
      [`第一章/はじめに/${long}.md`]: '# 見出し\n\n今日は晴れです。🙂\n',
      'مرحبا.txt': 'مرحبا بالعالم\n',
    },
    '図を直した 🎨': {
      [`第一章/はじめに/${long}.md`]: '# 見出し\n\n今日は雨です。🙂\n',
      [`${long}.txt`]: 'x\n',
    },
  });
  home.sheaf('tag', archive, 'a-tag-with-a-very-long-name', '1');
  home.run('cp', archive, 'cut.jcf');
  fs.truncateSync(home.path('cut.jcf'), Math.floor(fs.statSync(home.path('cut.jcf')).size * 0.4));
  fs.mkdirSync(home.path('empty'));
  home.sheaf('create', 'empty', '-o', 'empty.jcf');
  home.write({ empty: null });

  await app.open(archive);
  await app.clickRow('Versions', 'report_final');
  await app.sheet('ctrl+b');
  await app.fill('New branch', '別の案');
  await app.click('Create branch');
  await app.row('Branches', '別の案');
  await stop('branches');
  await app.click('Switch to 別の案');
  await app.sees('Nothing is lost');
  await app.click('Switch');
  await app.click('Dismiss');
  home.write({ [`第一章/はじめに/${long}.md`]: '# 見出し\n\n今日は曇りです。🙂\n' }, long);
  await app.click('Save');
  await app.sees('Saved version 3');
  await app.find('.cm-changedText', '曇');
  await stop('long-names');
  await app.click('Dismiss');

  app.desktop.spawn(program('sheaf-desktop'), 'empty.jcf', 'cut.jcf');
  await app.sees('is damaged');
  await stop('damaged');
  await app.click('Repair…');
  await app.click('Repair');
  await atSheet(tour, 'repaired', 'Rescued');
  await app.click('empty.jcf');
  await app.sees('The folder is missing');
  await stop('empty');
}

async function tourOfDocuments(tour: Tour) {
  const { app, home, stop } = tour;
  makeReport(home, tour.spreadOverDays);
  const view = async (name: string) => (await app.find('[aria-label=View] button', name)).click();
  home.sheaf('link', 'Bees.jcf', '--automatic', 'false');
  await app.open('Bees.jcf');
  await app.find('figure.added img');
  await stop('replaced-picture');
  await app.clickRow('Versions', 'Add the August counts');
  await app.row('Changes', '+1 slide');
  const files = [
    ['Report.docx', 'redline', '#view ins', 'text', '#view .paragraph'],
    ['Budget.xlsx', 'cells', '[role=gridcell] ins', 'sheet', '[role=gridcell] span'],
    ['Talk.pptx', 'slide-changes', '.slide ins', 'slides', '.slide'],
    ['Permit.pdf', 'pdf-words', 'article ins', 'pdf', '#view canvas'],
  ] as const;
  for (const [name, compared, mark, plain, part] of files) {
    await app.clickRow('Changes', name);
    await app.find(mark);
    await stop(compared);
    await view('File');
    await app.gone(mark);
    await app.find(part);
    await stop(plain);
    await view('Compare');
    await app.find(mark);
  }
  await app.click('Pages');
  await app.find('[aria-label="Page 1, after"] canvas');
  await stop('pdf-pages');
  await (await app.peek('button', 'Show the lists again'))?.click();
  await app.clickRow('Changes', 'Poster.psd');
  await app.sees('Open the one before');
  await stop('not-shown');
  await app.click('Files');
  await app.clickRow('Files', 'Charts');
  await app.find('[aria-label=Photos] canvas');
  await stop('photos');
  await app.click('Search');
  await app.fill('Search for', 'twice');
  await app.row('Results', 'Report.docx');
  await stop('search-inside');
  await app.click('Show');
  await app.closed();
  await app.find('#view mark');
  await stop('found');
}

async function tourOfKeeping(tour: Tour) {
  const { app, home, stop } = tour;
  makeReport(home, tour.spreadOverDays);
  await saveReportAutomatically(home, app.desktop, tour.spreadOverDays);
  home.history('Letters', { Start: { 'To the council.txt': 'Dear council' } });
  home.sheaf('link', 'Letters.jcf', '--automatic', 'true');
  home.sheaf('verify', 'Letters.jcf');
  editReport(home);

  await app.open('Bees.jcf');
  await app.sees('Keep every version without being asked?');
  await stop('offer');
  await app.click('No, thanks');
  await app.gone('button', 'Turn on');
  await app.click('2 unsaved changes');
  await app.tick('Save Budget.xlsx');
  await app.clickRow('Changes', 'Report.docx');
  await app.find('#view ins');
  await stop('unsaved');
  await app.clickRow('Versions', 'automatic saves');
  await app.row('Changes', 'Poster.psd');
  await app.clickRow('Changes', 'Report.docx');
  await app.find('#view ins', 'Thanks');
  await stop('automatic');
  await fromMenu(tour, 'Deleted files', 'deleted', 'Bring back');
  await app.clickRow('Versions', 'Add the August counts');
  await app.click('Restore');
  await atSheet(tour, 'restore', 'Nothing is lost');
  await app.click('Home');
  await app.find('li', '2 unsaved changes');
  await app.find('li', 'Saved ');
  await stop('kept-folders');
}

async function tourOfCopies(tour: Tour) {
  const { app, home, stop } = tour;
  const mailed = 'Bees (from Kim).jcf';
  makeReport(home, tour.spreadOverDays);
  home.run('cp', 'Bees.jcf', mailed);
  home.run('cp', '-r', 'Bees', 'kim');
  home.write({ 'Plan.txt': 'We meet on Friday.\n', 'Addresses.txt': 'The town hall\n' }, 'kim');
  home.sheaf('commit', mailed, '--from', 'kim', '--author', 'Kim', '-m', 'Plan the meeting');
  home.history('Bees', { 'Choose a day': { 'Plan.txt': 'We meet on Tuesday.\n' } });

  await app.open('Bees.jcf');
  await app.find('button', 'Combine…');
  await stop('other-copy');
  await app.click('Combine…');
  await app.sees('1 version from Kim');
  await stop('combine');
  await app.click('Combine');
  await app.sees('The copies are combined');
  await app.sees('Friday');
  await stop('combined');
  await app.click('No second copy');
  await atSheet(tour, 'second-copy', 'Folder');
  await fromMenu(tour, 'Password…', 'password', 'cannot be recovered');
}

export const TOURS = {
  documents: tourOfDocuments,
  keeping: tourOfKeeping,
  copies: tourOfCopies,
  history: tourOfHistory,
  formats: tourOfFormats,
  beginnings: tourOfBeginnings,
  trouble: tourOfTrouble,
};
