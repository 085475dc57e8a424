import { expect, test, until } from '../harness';

test('deleted files come back with one click each, saved as deleted or not', async ({ app, home }) => {
  const first = { 'letters/to Ann.txt': 'Dear Ann', 'plan.txt': 'a plan', 'stays.txt': 'one' };
  const archive = home.history('work', { Start: first, Tidy: { letters: null, 'stays.txt': 'two' } });
  home.write({ 'work/plan.txt': null });
  await app.open(archive);
  await app.sees('1 unsaved change');
  await app.click('More');
  await app.click('Deleted files');
  await app.row('Deleted files', 'Since the last save');
  for (const name of ['to Ann.txt', 'plan.txt']) {
    await app.click(`Bring back ${name}`);
    await app.gone('button', `Bring back ${name}`);
  }
  expect(home.snapshot('work')).toEqual({ ...first, 'stays.txt': 'two' });
});

test('a file and a folder of an old version are dragged into another program', async ({ app, home }) => {
  const old = { 'résumé #1 100%.txt': 'the old text', 'photos/a.txt': 'an old photo' };
  await app.open(home.history('work', { Old: old, New: { 'résumé #1 100%.txt': 'new', photos: null } }));
  home.write({ 'dropped/.keep': '' });
  await app.clickRow('Versions', 'Old');
  await app.click('Files');
  await app.row('Files', 'photos');
  for (const name of ['résumé #1 100%.txt', 'photos']) {
    await app.dragOut('Files', name, home.path('dropped'));
    await until(`${name} to arrive`, () => home.has(`dropped/${name}`));
  }
  expect(home.snapshot('dropped')).toEqual({ ...old, '.keep': '' });
  expect(await app.peek('dialog')).toBeNull();

  await app.clickRow('Versions', 'New');
  await app.sees('In your folder');
});
