import { chart } from '../harness/chart';
import { expect, test, until } from '../harness';

const FIRST = {
  'intro.md': '# Intro\r\nA first draft 🙂\r\n',
  'notes.txt': 'notes\n',
  'figures/plot.png': chart([0.2, 0.9], [0, 0, 0]),
};

test('a dropped folder gets versions, and a click restores the first, which can be undone', async ({
  app,
  home,
}) => {
  home.write(FIRST, 'thesis');
  const first = home.snapshot('thesis');
  await app.start();
  expect(await app.drop(['thesis'])).toContain('make an archive of “thesis”');
  await app.sees('3 files');
  await app.press('Return');
  await app.row('Versions', 'First version');
  await app.sees('Made thesis.jcf');

  home.write(
    { 'intro.md': '# Intro\r\nA second draft\r\n', 'notes.txt': null, 'new.txt': 'new\n' },
    'thesis',
  );
  await app.sees('3 unsaved changes');
  await app.fill('Message', 'Second draft');
  await app.click('Save');
  await app.clickRow('Versions', 'Second draft');
  await app.clickRow('Changes', 'intro.md');
  await app.find('.cm-changedText', 'second');

  home.write({ 'late.txt': 'not saved yet\n' }, 'thesis');
  const latest = home.snapshot('thesis');
  await app.clickRow('Versions', 'First version');
  await app.click('Restore');
  await app.sees('1 replaced, 1 added, 2 removed');
  await app.sees('Your 1 unsaved change is kept as version 3');
  expect(home.snapshot('thesis')).toEqual(latest);
  await app.click('Restore');
  await app.sees('Restored version 1');
  expect(home.snapshot('thesis')).toEqual(first);

  await app.click('Undo');
  await app.sees('The restore is undone');
  expect(home.snapshot('thesis')).toEqual(latest);
  expect(home.log('thesis.jcf')).toHaveLength(5);
});

test('the keyboard alone goes from New, through a native dialog, to Restore', async ({ app, home }) => {
  home.write({ 'a.txt': 'one\n' }, 'notes');
  await app.start();
  await app.shortcut('ctrl+n', () => app.desktop.xdotool('search', '--name', 'Choose a folder'));
  await app.desktop.answerDialog('Choose a folder', home.path('notes'));
  await app.sees('1 file');
  await app.press('Return');
  await app.sees('Everything is saved');

  home.write({ 'a.txt': 'two\n' }, 'notes');
  await app.sees('1 unsaved change');
  await app.shortcut('ctrl+s', () => app.peek('body', 'Saved version 2'));
  await app.find('[aria-label=Versions]:focus');
  await app.press('Down', 'Return');
  await app.sees('Restore version 1');
  await app.sees('1 replaced');
  await app.press('Return');
  await app.sees('Restored version 1');
  expect(home.text('notes/a.txt')).toBe('one\n');
});

test('only the ticked changes are saved', async ({ app, home }) => {
  await app.open(home.history('work', { Start: { 'a.txt': 'a', 'b.txt': 'b' } }));
  home.write({ 'a.txt': 'a2', 'b.txt': 'b2' }, 'work');
  await app.click('2 unsaved changes');
  await app.tick('Save b.txt');
  await app.click('Save 1');
  await app.sees('1 unsaved change');
  expect(['a.txt', 'b.txt'].map((name) => home.sheaf('cat', 'work.jcf', name))).toEqual(['a2', 'b']);
});

test('saving automatically goes on after the archive is closed', async ({ app, home }) => {
  home.choose({ quietSeconds: 1 });
  await app.open(home.history('work', { Start: { 'a.txt': 'a' } }));
  await app.click('~/work');
  await app.click('Save automatically');
  await app.find('footer', 'Saving automatically');
  home.write({ 'a.txt': 'second' }, 'work');
  await app.row('Versions', 'Edit a.txt');

  await app.shortcut('ctrl+w', () => app.peek('h1', 'Drop a folder'));
  home.write({ 'a.txt': 'third' }, 'work');
  await until('a third version', () => home.log('work.jcf').length === 3);
  expect(home.sheaf('cat', 'work.jcf', 'a.txt')).toBe('third');
});

test('one file is restored, and one is extracted, leaving the rest alone', async ({ app, home }) => {
  await app.open(
    home.history('work', {
      Old: { 'a.txt': 'old a', 'b.txt': 'old b' },
      New: { 'a.txt': 'new a', 'b.txt': 'new b' },
    }),
  );
  await app.clickRow('Versions', 'Old');
  await app.click('Files');
  await app.rowMenu('Files', 'b.txt');
  await app.click('Extract…');
  await app.click('Extract');
  await app.sees('Extracted 1 file');
  expect(home.snapshot('work (version 1)')).toEqual({ 'b.txt': 'old b' });

  await app.rowMenu('Files', 'a.txt');
  await app.click('Restore from version 1');
  await app.click('Restore');
  await app.sees('Restored “a.txt”');
  expect(home.snapshot('work')).toEqual({ 'a.txt': 'old a', 'b.txt': 'new b' });
});

test('with no linked folder, Restore asks where to put it, and links the newest version’s', async ({
  app,
  home,
}) => {
  home.run('cp', home.history('work', { Old: { 'a.txt': 'old' }, New: { 'a.txt': 'new' } }), 'sent.jcf');
  await app.open('sent.jcf');
  await app.sees('No linked folder');
  await app.clickRow('Versions', 'Old');
  await app.click('Restore');
  await app.fill('Folder name', 'mine');
  await app.click('Restore');
  await app.sees('Restored version 1');
  expect(home.snapshot('mine')).toEqual({ 'a.txt': 'old' });
  expect(home.log('sent.jcf')).toHaveLength(2);

  await app.sees('No linked folder');
  await app.click('Restore');
  await app.fill('Folder name', 'latest');
  await app.click('Restore');
  await app.sees('Everything is saved');
  expect(home.snapshot('latest')).toEqual({ 'a.txt': 'new' });
});

test('a restore into someone’s folder does not link it, though the linked one is gone', async ({
  app,
  home,
}) => {
  const archive = home.history('work', { Start: { 'a.txt': 'a' } });
  home.write({ work: null, 'Desktop/tax.txt': 'private' });
  await app.open(archive);
  await app.sees('The folder is missing');
  await app.click('Restore');
  await app.fill('Folder name', 'Desktop');
  await app.click('Restore');
  await app.sees('Restored version 1');
  expect(home.snapshot('Desktop')).toEqual({ 'a.txt': 'a', 'tax.txt': 'private' });
  expect(home.sheaf('link', archive)).not.toContain('Desktop');
});

test('a linked folder that is gone is not taken for deleted files, and can be restored', async ({
  app,
  home,
}) => {
  await app.open(home.history('work', { Start: { 'a.txt': 'a' } }));
  await app.sees('Everything is saved');
  home.write({ work: null });
  await app.sees('The folder is missing');
  await app.click('Restore');
  await app.sees('1 added');
  await app.click('Restore');
  await app.sees('Everything is saved');
  expect(home.snapshot('work')).toEqual({ 'a.txt': 'a' });
});
