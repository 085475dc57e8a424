import fs from 'node:fs';
import { expect, test, until, type Home } from '../harness';
import { WINDOW_TITLE } from '../harness/app';
import { program } from '../harness/home';
import { Panel } from '../harness/panel';

const LOGIN_ENTRY = '.config/autostart/Sheaf.desktop';

const saved = (home: Home, text: string) =>
  until(`“${text}” to be saved`, () => home.sheaf('cat', 'work.jcf', 'a.txt') === text);
const hasWebView = (home: Home) => home.processes().some(({ command }) => /WebKit\w+Process/.test(command));
const savers = (home: Home) => home.processes().filter(({ command }) => command.includes('--background'));
const onlySaverRuns = (home: Home) =>
  until('only the saver to be left', () => savers(home).length === 1 && !hasWebView(home));

function keptFolder(home: Home, files: Record<string, string> = { 'a.txt': 'first' }) {
  home.choose({ quietSeconds: 1 });
  const archive = home.history('work', { Start: files });
  home.sheaf('link', archive, '--automatic', 'true');
  return archive;
}

test('a new archive is saved into with the window closed, and the window comes back', async ({
  app,
  home,
}) => {
  home.choose({ quietSeconds: 1 });
  home.write({ 'work/a.txt': 'first' });
  await app.start('work');
  await app.click('Create');
  await app.find('footer', 'Saving automatically');
  await app.desktop.close(WINDOW_TITLE);
  await onlySaverRuns(home);
  home.write({ 'work/a.txt': 'with no window' });
  await saved(home, 'with no window');

  const [saver] = savers(home);
  app.desktop.spawn(program('sheaf-desktop'), 'work.jcf');
  await app.desktop.window('^work.jcf – Sheaf$');
  expect(savers(home)).toEqual([saver]);

  // WebDriver sees only into a program that it has started itself.
  await home.endProcesses('sheaf-desktop');
  await app.stop();
  await app.open('work.jcf');
  await app.row('Versions', 'Edit a.txt');
  await app.row('Versions', 'Automatic');
});

test('the login entry starts the saver alone, and goes when nothing uses it', async ({ app, home }) => {
  home.choose({ quietSeconds: 1 });
  await app.open(home.history('work', { Start: { 'a.txt': 'first' } }));
  expect(home.has(LOGIN_ENTRY)).toBe(false);
  await app.click('Turn on');
  await until('the login entry', () => home.has(LOGIN_ENTRY));
  await app.stop();
  await home.endProcesses('sheaf-desktop');

  home.write({ 'work/a.txt': 'while logged out' });
  app.desktop.spawn('gio', 'launch', home.path(LOGIN_ENTRY));
  await saved(home, 'while logged out');
  await onlySaverRuns(home);

  home.sheaf('link', 'work.jcf', '--automatic', 'false');
  await until('the saver to end', () => savers(home).length === 0, 90_000);
  expect(home.has(LOGIN_ENTRY)).toBe(false);
});

test('the tray shows the state, pauses, opens and quits; a failure is told once', async ({ app, home }) => {
  const panel = await Panel.start(home, app.desktop);
  keptFolder(home);
  app.desktop.spawn(program('sheaf-desktop'), '--background');
  await panel.trayShows('Saving 1 folder automatically');
  await panel.choose('Pause Saving');
  await panel.trayShows('Saving is paused');
  home.write({ 'work/a.txt': 'during the pause' });
  await panel.choose('Resume Saving');
  await saved(home, 'during the pause');

  fs.mkdirSync(home.path('away'));
  fs.renameSync(home.path('work'), home.path('away/unplugged'));
  await panel.trayShows('1 folder needs attention');
  await until('the notification', () => panel.notifications.length > 0);
  await panel.choose('Open Sheaf');
  await app.desktop.close(WINDOW_TITLE);
  await onlySaverRuns(home);
  await panel.trayShows('1 folder needs attention');
  fs.renameSync(home.path('away/unplugged'), home.path('work'));
  await panel.trayShows('Saving 1 folder automatically');
  expect(panel.notifications).toEqual([expect.stringContaining('could not save into work.jcf')]);

  await panel.choose('Quit Sheaf');
  await until('the saver to end', () => savers(home).length === 0);
});

test('an earlier release’s choice is taken over, and a refused offer is not made again', async ({
  app,
  home,
}) => {
  const [chosen, other] = ['work', 'other'].map((name) =>
    home.history(name, { Start: { 'a.txt': 'first' } }),
  );
  const preferences = { choices: { quietSeconds: 1 }, autoSave: [home.path(`${chosen}`)] };
  home.write({ '.config/sheaf/window.json': JSON.stringify(preferences), 'work/a.txt': 'second' });
  await app.open(`${other}`);
  await saved(home, 'second');
  await app.click('No, thanks');
  await app.gone('button', 'Turn on');
  expect(JSON.parse(home.sheaf('link', `${other}`, '--json')).keeping.automatic).toBe(false);
});

test('the home screen shows each folder’s state, and a sweeping change is undone', async ({ app, home }) => {
  const files = Object.fromEntries([...'abcdef'].map((name) => [`${name}.txt`, `all about ${name}`]));
  keptFolder(home, files);
  home.history('notes', { Start: { 'a.txt': 'a' } });
  home.write({ 'notes/a.txt': 'edited', 'notes/b.txt': 'new' });
  home.sheaf('verify', 'work.jcf');
  await app.open('notes.jcf');
  await app.click('Home');
  await app.find('li', '2 unsaved changes');
  await app.find('li', 'Automatic · checked for damage');
  await app.find('li', 'Saved ');
  home.write({ notes: null });
  await app.find('li', 'Folder missing');

  home.write({ 'b.txt': null, 'c.txt': null, 'd.txt': null, 'e.txt': null, 'f.txt': null }, 'work');
  await app.find('li', 'Most of the folder changed');
  await app.click('work');
  await app.click('Go back to it');
  await app.sees('5 added');
  await app.click('Restore');
  await app.closed();
  expect(home.snapshot('work')).toEqual(files);
  await app.gone('button', 'Go back to it');
});

test('automatic versions fold into a row of their combined change, until one is named', async ({
  app,
  home,
}) => {
  const archive = keptFolder(home);
  // A run ends at midnight, so the test keeps far from it.
  home.avoidMidnight();
  await app.open(archive);
  for (const name of ['part 10.txt', 'Part 9.txt', 'notes.txt', 'last.txt']) {
    home.write({ [name]: `the text of ${name}` }, 'work');
    await app.row('Versions', `Add ${name}`);
  }
  await app.sees('In your folder');
  expect(await app.peek('[role=slider]')).toBeNull();
  await app.clickRow('Versions', '3 automatic saves');
  await app.sees('From version 1 to 4');
  const names = async () => (await app.rows('Changes')).map((row) => /(notes|part \d+)/i.exec(row)?.[0]);
  await expect.poll(names, { timeout: 45_000 }).toEqual(['notes', 'Part 9', 'part 10']);

  await app.click('Unfold');
  await app.clickRow('Versions', 'Add notes.txt');
  await app.sheet('ctrl+t');
  await app.fill('Message', 'With my notes');
  await app.click('Save');
  await app.row('Versions', '2 automatic saves');
  await app.row('Versions', 'With my notes');
});
