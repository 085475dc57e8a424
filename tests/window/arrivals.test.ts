import { once } from 'node:events';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from '../harness';
import { program } from '../harness/home';

const names = (json: string) => (JSON.parse(json) as { path: string }[]).map(({ path }) => path);

test('on Home, a dropped archive or ZIP opens, and loose files make a new archive', async ({ app, home }) => {
  home.history('work', { Start: { 'a.txt': 'a', 'b.txt': 'b' } });
  home.sheaf('convert', 'work.jcf', '-o', 'old.zip');
  await app.start();
  for (const archive of ['work.jcf', 'old.zip']) {
    expect(await app.drop([archive])).toContain(`Drop to open “${archive}”`);
    await app.find('h1', archive);
    await app.row('Files', 'a.txt');
    await app.click('Home');
  }

  expect(await app.drop(['work/a.txt', 'work/b.txt'])).toContain('make an archive of 2 items');
  await app.fill('Name', 'loose');
  await app.click('Create');
  await app.sees('Made loose.jcf');
  expect(names(home.sheaf('ls', 'work/loose.jcf', '--json'))).toEqual(['a.txt', 'b.txt']);
});

test('old copies dropped together become one history, oldest first', async ({ app, home }) => {
  home.write({ 'final/text.txt': 'newer', 'draft/text.txt': 'older' });
  fs.utimesSync(home.path('draft/text.txt'), 1e9, 1e9);
  await app.start();
  expect(await app.drop(['final', 'draft'])).toContain('gather 2 copies');
  await app.row('Copies, oldest first', 'Version 1 draft');
  await app.click('Create');
  await app.sees('Made final.jcf');
  expect(['1', '2'].map((at) => home.sheaf('cat', 'final.jcf', 'text.txt', '--at', at))).toEqual([
    'older',
    'newer',
  ]);
});

test('on an open archive, a drop offers a version, an addition, a new archive or opening', async ({
  app,
  home,
}) => {
  home.write({ 'other/b.txt': 'b', 'loose.txt': 'loose' });
  home.history('third', { Start: { 'c.txt': 'c' } });
  await app.open(home.history('work', { Start: { 'a.txt': 'a' } }));
  const newest = () => names(home.sheaf('ls', 'work.jcf', '--json'));

  expect(await app.drop(['other'])).toContain('Save it as the next version');
  await app.sees('1 added, 1 deleted');
  await app.click('Save version');
  await app.sees('Saved version 2');
  expect(newest()).toEqual(['b.txt']);

  await app.drop(['loose.txt']);
  await app.click('Add');
  await app.sees('Saved version 3');
  expect(newest()).toEqual(['b.txt', 'loose.txt']);

  expect(await app.drop(['third.jcf'])).toContain('Open it, or save it as the next version');
  await app.click('Save as the next version');
  await app.click('Save version');
  await app.sees('Saved version 4');
  expect(newest()).toEqual(['c.txt']);

  await app.drop(['third.jcf']);
  await app.click('Open');
  await app.find('h1', 'third.jcf');

  await app.drop(['other']);
  await app.click('Make a new archive');
  await app.click('Continue');
  await app.click('Create');
  await app.find('h1', 'other.jcf');
  expect(home.log('work.jcf')).toHaveLength(4);
});

test('a second launch opens its files in the running app, and a typed message stays', async ({
  app,
  home,
}) => {
  home.history('my résumé', { Start: { 'a.txt': 'a' } });
  home.history('履歴', { Start: { 'a.txt': 'a' } });
  await app.open(home.history('work', { Start: { 'a.txt': 'a' } }));
  home.write({ 'a.txt': 'edited' }, 'work');
  await app.fill('Message', 'Half a thought');

  const second = app.desktop.spawn(
    program('sheaf-desktop'),
    '履歴.jcf',
    pathToFileURL(home.path('my résumé.jcf')).href,
  );
  expect(await once(second, 'exit')).toEqual([0, null]);
  await app.find('h1', 'my résumé.jcf');
  await app.find('nav', '履歴.jcf');
  await app.click('work.jcf');
  expect(await (await app.find('[aria-label=Message]')).getAttribute('value')).toBe('Half a thought');
});

test('the Open dialog works, and recents, settings and panes are remembered', async ({ app, home }) => {
  home.history('work', { Start: { 'a.txt': 'a' } });
  await app.start();
  await app.click('Open…');
  await app.desktop.answerDialog('Open an archive', home.path('work.jcf'));
  await (await app.find('[aria-label="Width of the timeline"]')).sendKeys('\uE014');
  await app.sheet('ctrl+comma');
  await app.fill('Your name', 'Me');
  await app.click('Dark');
  await app.click('Done');
  await expect.poll(() => home.text('.config/sheaf/settings.json'), { timeout: 30_000 }).toContain('"Me"');
  await app.stop();

  home.write({ 'a.txt': 'edited' }, 'work');
  await app.start();
  await app.click('work');
  await app.click('Save');
  await app.row('Versions', '· Me');
  expect(await app.run('return document.documentElement.dataset.theme')).toBe('dark');
  expect((await (await app.find('[aria-label=Timeline]')).getRect()).width).toBe(326);
});
