import fs from 'node:fs';
import { expect, test, type App, type Home } from '../harness';

const PROJECT = {
  'README.md': '# Project\n',
  'src/main.py': 'print("héllo")\n',
  'src/copy.py': 'print("héllo")\n',
};

async function create(app: App, home: Home, card: string, archive: string) {
  home.write(PROJECT, 'project');
  await app.start('project');
  await app.click(card);
  await app.sees('3 files');
  await app.click('Create');
  await app.closed();
  await app.find('h1', archive);
  await app.row('Files', 'README.md');
}

async function convertAndCompare(app: App, home: Home, card: string, archive: string) {
  await app.click('Convert');
  await app.click(card);
  await app.sees('3 files');
  await app.click('Convert');
  await app.closed();
  await app.find('h1', archive);
  home.sheaf('extract', archive, '-o', 'out');
  expect(home.snapshot('out')).toEqual(home.snapshot('project'));
}

test('JCF is created, and converted once its losses have been shown', async ({ app, home }) => {
  await create(app, home, 'JCF', 'project.jcf');
  await app.click('Convert');
  await app.click('Ultra');
  await app.find('[aria-label="What is lost"]', 'The contents of files are not kept');
  await app.click('Cancel');
  await convertAndCompare(app, home, 'ZIP', 'project.zip');
});

test('Codebase counts tokens, copies the ticked files as text, and warns of secrets', async ({
  app,
  home,
}) => {
  await create(app, home, 'Codebase', 'project.codebase.json');
  await app.click('Tokens');
  await app.tick('Include src/copy.py');
  await app.click('Copy as text');
  await app.sees('2 files');
  await app.click('Copy');
  await app.sees('Copied as text');
  expect(app.desktop.clipboard()).toContain('print("héllo")');
  expect(app.desktop.clipboard()).not.toContain('copy.py');

  home.write(
    { 'settings.py': `KEY = """-----BEGIN RSA PRIVATE KEY-----\n${'MIIEow'.repeat(11)}\n"""` },
    'project',
  );
  await app.click('Save');
  await app.row('Likely secrets', 'settings.py');
  await app.click('Cancel');
  expect(home.log('project.codebase.json')).toHaveLength(1);
  home.write({ 'settings.py': null }, 'project');
  await convertAndCompare(app, home, 'JCF', 'project.jcf');
});

test('Snug names missing objects, and fetches them from another store', async ({ app, home }) => {
  await create(app, home, 'Snug', 'project.snug');
  await app.click('Store');
  await app.sees('This file alone holds no contents');
  fs.renameSync(home.path('.snug'), home.path('drive'));
  await app.shortcut('F5', () => app.peek('body', 'Your store lacks 2 objects'));
  await app.click('Fetch from another store');
  await app.desktop.answerDialog('Choose the store', home.path('drive'));
  await app.sees('Copied 2 objects');
  await app.gone('body', 'Your store lacks');
  await convertAndCompare(app, home, 'JCF', 'project.jcf');
});

test('Ultra lists permissions, takes a version, and converts with its folder’s contents', async ({
  app,
  home,
}) => {
  await create(app, home, 'Ultra', 'project.ultra');
  fs.chmodSync(home.path('project/src/main.py'), 0o751);
  await app.click('Save');
  await app.sees('Saved version 2');
  await app.click('Listing');
  await app.row('Listing', 'src/main.py rwxr-x--x');
  await convertAndCompare(app, home, 'JCF', 'project.jcf');
});

test('Babel pages are copied, and pasted back as an archive', async ({ app, home }) => {
  await create(app, home, 'Babel', 'project.babel');
  await app.click('Pages');
  await app.click('Copy all');
  await app.sees('Copied');
  expect(app.desktop.clipboard()).toBe(home.text('project.babel'));

  await app.click('Paste…');
  await app.fill('Plain text', 'héllo');
  await app.click('Encode');
  await app.click('Copy Babel');
  await app.sees('Copied');
  await app.fill('Plain text', 'other');
  await app.click('Decode');
  await expect
    .poll(() => app.run('return document.querySelectorAll("dialog textarea")[1].value'), { timeout: 30_000 })
    .toBe('héllo');
  await app.click('Close');

  await app.click('Copy all');
  await expect.poll(() => app.desktop.clipboard(), { timeout: 30_000 }).toBe(home.text('project.babel'));
  await app.click('Paste…');
  await app.find('textarea:focus');
  await app.press('ctrl+v');
  await app.click('Save and open');
  await app.desktop.answerDialog('Save the text', home.path('mailed.babel'), 'save');
  await app.find('h1', 'mailed.babel');
  await convertAndCompare(app, home, 'JCF', 'mailed.jcf');
});
