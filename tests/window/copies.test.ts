import fs from 'node:fs';
import { expect, test, until, type Home } from '../harness';

const TEXT = 'one\ntwo\nthree\nfour\n';

/** Makes `work.jcf`, and a copy under `name` in which Kim has gone another way. */
function diverge(home: Home, name: string) {
  home.history('work', { Start: { 'text.txt': TEXT, 'plan.txt': 'Monday\n' } });
  fs.copyFileSync(home.path('work.jcf'), home.path(name));
  home.write({ 'text.txt': TEXT.replace('four', 'FOUR'), 'plan.txt': 'Friday\n' }, 'kim');
  home.sheaf('commit', name, '--from', 'kim', '--author', 'Kim', '-m', 'Theirs');
  home.history('work', { Mine: { 'text.txt': TEXT.replace('one', 'ONE'), 'plan.txt': 'Tuesday\n' } });
}

test('a dropped copy is combined after a plan, compared, and undone', async ({ app, home }) => {
  diverge(home, 'mailed.jcf');
  const before = home.snapshot('work');
  await app.open('work.jcf');
  await app.drop(['mailed.jcf']);
  await app.sees('1 version from Kim');
  await app.row('Changed on both sides', 'also kept as plan (from Kim).txt');
  expect(home.snapshot('work')).toEqual(before);
  await app.click('Combine');
  await app.sees('The copies are combined');
  await app.sees('Friday');
  expect(home.snapshot('work')).toEqual({
    'text.txt': 'ONE\ntwo\nthree\nFOUR\n',
    'plan.txt': 'Tuesday\n',
    'plan (from Kim).txt': 'Friday\n',
  });
  await app.click('Undo');
  await app.sees('Your files are as they were before');
  expect(home.snapshot('work')).toEqual(before);
});

test('a sync program’s conflicted copy is offered until it is combined', async ({ app, home }) => {
  diverge(home, 'work (conflicted copy).jcf');
  await app.open('work.jcf');
  await app.click('Combine…');
  await app.sees('1 version from Kim');
  await app.click('Combine');
  await app.row('Versions', 'Theirs');
  await app.gone('.banner', 'has versions');
});

test('a second copy is made in a folder, and follows a save', async ({ app, home }) => {
  fs.mkdirSync(home.path('stick'));
  await app.open(home.history('work', { One: { 'a.txt': 'one' } }));
  await app.click('No second copy');
  await app.click('Folder');
  await app.desktop.answerDialog('Choose where', home.path('stick'));
  await app.click('Copy now');
  await app.sees('Second copy: up to date');
  home.history('work', { Two: { 'a.txt': 'two' } });
  await until('the copy to follow', () => home.log('stick/work.jcf').length === 2, 90_000);
});
