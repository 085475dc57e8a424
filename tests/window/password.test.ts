import fs from 'node:fs';
import { expect, test } from '../harness';

const isEncrypted = (file: string) => fs.readFileSync(file, 'latin1').startsWith('age-encryption.org');

test('a new archive gets a password, which is asked for after a restart and can be removed', async ({
  app,
  home,
}) => {
  home.write({ 'diagnosis.txt': 'A heron.\n' }, 'notes');
  await app.start('notes');
  await app.click('Save automatically');
  await app.click('Protect it with a password');
  await app.sees('A lost password cannot be recovered');
  await app.click('Remember it on this computer');
  await app.fill('New password', 'correct horse');
  await app.fill('The same again', 'correct house');
  await app.sees('The two differ');
  await app.fill('The same again', 'correct horse');
  await app.click('Create');
  await app.find('h1', 'notes.jcf.age');
  expect(isEncrypted(home.path('notes.jcf.age'))).toBe(true);

  await app.stop();
  await app.start('notes.jcf.age');
  await app.sees('notes.jcf.age needs a password');
  await app.fill('Password', 'correct horse');
  await app.click('Unlock');
  await app.clickRow('Files', 'diagnosis.txt');
  await app.sees('A heron.');

  await app.click('Has a password');
  await app.click('Remove it');
  await app.click('Remove password');
  await app.sees('notes.jcf has no password');
  expect(fs.existsSync(home.path('notes.jcf.age'))).toBe(false);
  expect(home.sheaf('cat', 'notes.jcf', 'diagnosis.txt')).toBe('A heron.\n');
});

test('an archive is given a password from the menu, and stays linked', async ({ app, home }) => {
  await app.open(home.history('work', { One: { 'a.txt': 'one' } }));
  await app.click('More');
  await app.click('Password…');
  await app.click('Remember it on this computer');
  await app.fill('New password', 'wheat');
  await app.fill('The same again', 'wheat');
  await app.click('Set password');
  await app.find('h1', 'work.jcf.age');
  expect(isEncrypted(home.path('work.jcf.age'))).toBe(true);
  expect(fs.existsSync(home.path('work.jcf'))).toBe(false);
  home.write({ 'a.txt': 'two' }, 'work');
  await app.sees('1 unsaved change');
});
