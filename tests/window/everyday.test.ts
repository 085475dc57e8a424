import fs from 'node:fs';
import { expect, test, until } from '../harness';

const START = { Start: { 'letter.txt': 'Dear all', 'sums.csv': '1,2' } };

test('a folder that lags is brought up to date, and keeps its own changes', async ({ app, home }) => {
  const archive = home.history('work', START);
  home.write({ 'letter.txt': 'Dear everyone', 'sums.csv': '1,2' }, 'laptop');
  home.sheaf('commit', archive, '--from', 'laptop');
  home.write({ 'sums.csv': '1,2,3' }, 'work');
  await app.open(archive);
  await app.sees('1 unsaved change');
  await app.click('Bring the folder up to date');
  await app.sees('The folder is up to date');
  await app.gone('button', 'Bring the folder up to date');
  expect(home.snapshot('work')).toEqual({ 'letter.txt': 'Dear everyone', 'sums.csv': '1,2,3' });
});

test('a moved folder is offered, and an emptied one is not taken for a deletion', async ({ app, home }) => {
  const archive = home.history('work', START);
  fs.renameSync(home.path('work'), home.path('Work 2026'));
  await app.open(archive);
  await app.click('Use that folder');
  await app.sees('Everything is saved');

  home.write({ 'letter.txt': null, 'sums.csv': null }, 'Work 2026');
  await app.sees('Is the disk unplugged?');
  await app.click('Bring the files back');
  await app.sees('The folder is up to date');
  expect([home.list('Work 2026'), home.log(archive).length]).toEqual([['letter.txt', 'sums.csv'], 1]);
});

test('lost versions and an online-only file are shown for as long as they last', async ({ app, home }) => {
  const archive = home.history('work', START);
  const older = fs.readFileSync(home.path(archive));
  home.history('work', { Later: { 'letter.txt': 'Dear everyone' } });
  home.write({ [archive]: older, 'work/sums.csv': null, 'work/.sums.csv.icloud': 'a stand-in' });
  await app.open(archive);
  await app.sees('This archive has lost versions.');
  await app.sees('sums.csv: it is online only');
  await app.shortcut('ctrl+s', () => home.log(archive).length === 2);
  await app.gone('.banner', 'lost versions');
  await app.sees('Everything else is saved');
  expect(home.sheaf('cat', archive, 'sums.csv')).toBe('1,2');

  home.write({ 'sums.csv': '1,2', '.sums.csv.icloud': null }, 'work');
  await until('the notice to go', async () => !(await app.peek('.notice', 'online only')));
});
