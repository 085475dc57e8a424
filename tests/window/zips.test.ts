import fs from 'node:fs';
import { expect, test } from '../harness';

const SAMPLE = new URL('../samples/password.zip', import.meta.url);

test('a ZIP from Windows asks for its password, and lets its names be chosen', async ({ app, home }) => {
  fs.copyFileSync(SAMPLE, home.path('letter.zip'));
  await app.start('letter.zip');
  await app.sees('letter.zip needs a password');
  await app.fill('Password', 'barley');
  await app.click('Unlock');
  await app.sees('That password is wrong');
  await app.fill('Password', 'wheat');
  await app.click('Unlock');
  await app.closed();
  await app.clickRow('Files', 'Załącznik.txt');
  await app.sees('A sealed letter.');

  await app.click('Choose another…');
  await app.click('ZaИеcznik.txt');
  await app.click('Use these names');
  await app.closed();
  await app.row('Files', 'ZaИеcznik.txt');
  await app.click('Convert');
  await app.click('JCF');
  await app.sees('1 file');
  await app.click('Convert');
  await app.find('h1', 'letter.jcf');
  expect(home.sheaf('cat', 'letter.jcf', 'ZaИеcznik.txt')).toBe('A sealed letter.\n');
});
