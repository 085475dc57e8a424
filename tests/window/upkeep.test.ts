import { randomBytes } from 'node:crypto';
import { expect, test } from '../harness';

const VERSIONS = {
  One: { 'a.txt': 'one', 'password.txt': 'hunter2' },
  Two: { 'a.txt': 'two' },
  Three: { 'a.txt': 'three' },
};

test('messages, tags and details are edited, and the archive is checked', async ({ app, home }) => {
  await app.open(home.history('work', VERSIONS));
  await app.rowMenu('Versions', 'Two');
  await app.click('Message and tags');
  await app.fill('Message', 'Draft');
  await app.fill('Tags', 'sent, final');
  await app.click('Save');
  await app.row('Versions', 'Draft');
  expect(home.log('work.jcf')[1]).toMatchObject({
    message: 'Draft',
    tags: expect.arrayContaining(['sent', 'final']),
  });

  await app.sheet('ctrl+i');
  await app.fill('Description', 'My work');
  await app.click('Storage options');
  await app.click('Keep the history small');
  await app.click('Save');
  await app.closed();
  expect(JSON.parse(home.sheaf('info', 'work.jcf', '--json')).summary).toMatchObject({
    description: 'My work',
    compact: true,
  });

  await app.click('Storage');
  await app.row('Largest files', 'password.txt');
  await app.click('Check…');
  await app.sees('No damage found');
});

test('a branch is made, switched to and saved on', async ({ app, home }) => {
  await app.open(home.history('work', VERSIONS));
  await app.rowMenu('Versions', 'One');
  await app.click('Branch from here');
  await app.fill('New branch', 'trial');
  await app.click('Create branch');
  await app.click('Switch to trial');
  await app.sees('1 replaced');
  await app.click('Switch');
  await app.sees('Switched to trial');
  expect(home.text('work/a.txt')).toBe('one');

  home.write({ 'a.txt': 'another way' }, 'work');
  await app.fill('Message', 'Fork');
  await app.click('Save');
  await app.row('Versions', 'Fork trial');
  await app.row('Versions', 'Three main');
  await app.find('.cm-deletedText', 'one');
});

test('files are renamed and deleted as versions, and a file and old versions are erased', async ({
  app,
  home,
}) => {
  home.run('cp', home.history('work', VERSIONS), 'sent.jcf');
  await app.open('sent.jcf');
  await app.click('Files');
  await app.rowMenu('Files', 'a.txt');
  await app.click('Rename');
  await app.fill('New name', 'texts/b.txt');
  await app.click('Rename');
  await app.row('Files', 'b.txt');
  expect(home.sheaf('cat', 'sent.jcf', 'texts/b.txt')).toBe('three');

  await app.rowMenu('Files', 'password.txt');
  await app.click('Delete');
  await app.click('Delete');
  await app.sees('Saved version 5');
  expect(home.sheaf('cat', 'sent.jcf', 'password.txt', '--at', '1')).toBe('hunter2');

  await app.click('Changes');
  await app.rowMenu('Changes', 'password.txt');
  await app.click('Erase from all versions');
  await app.sees('This cannot be undone');
  await app.click('Erase');
  await app.closed();
  expect(() => home.sheaf('cat', 'sent.jcf', 'password.txt', '--at', '1')).toThrow();

  await app.click('More');
  await app.click('Clean up');
  await app.click('Remove old versions');
  await app.fill('Versions to keep', '2');
  await app.sees('It removes 3 versions');
  await app.click('Remove');
  await app.closed();
  expect(home.log('sent.jcf')).toHaveLength(2);
});

test('compacting is offered with its figures and its price', async ({ app, home }) => {
  const scan = randomBytes(4_000_000);
  const drafts = ['One', 'Two', 'Three', 'Four'].map((name) => [
    name,
    { 'scan.tif': Buffer.concat([scan, Buffer.from(name)]) },
  ]);
  await app.open(home.history('work', Object.fromEntries(drafts)));
  await app.sees('→ about 4');
  await app.sees('only Sheaf can then read the earlier ones');
  await app.click('Compact…');
  await app.click('Compact');
  await app.sees('The history is compact');
  const { summary } = JSON.parse(home.sheaf('info', 'work.jcf', '--json'));
  expect(summary).toMatchObject({ formatVersion: '3.0.0', versions: 4 });
  expect(summary.archiveBytes).toBeLessThan(4_100_000);
});
