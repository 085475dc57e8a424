import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { expect, test, until, type Home } from '../harness';

const BUNDLES = path.resolve(import.meta.dirname, '../../target/release/bundle');
const FOLDER_ENTRY = 'zz-sheaf-folder.desktop';
const ARCHIVE = 'my résumé.jcf';

function bundle(kind: string) {
  const name = fs.readdirSync(path.join(BUNDLES, kind)).find((name) => name.endsWith(`.${kind}`));
  return path.join(BUNDLES, kind, String(name));
}

function asRoot(...command: string[]) {
  const [program, ...args] = process.getuid?.() === 0 ? command : ['sudo', ...command];
  execFileSync(String(program), args, { stdio: 'inherit' });
}

/** The ids of the running windows' processes whose home is this test's. */
function processes(home: Home) {
  const isOurs = (id: string) => {
    try {
      const environment = fs.readFileSync(`/proc/${id}/environ`, 'utf8').split('\0');
      return (
        fs.readlinkSync(`/proc/${id}/exe`) === '/usr/bin/sheaf-desktop' &&
        environment.includes(`HOME=${home.root}`)
      );
    } catch {
      return false;
    }
  };
  return fs.readdirSync('/proc').filter(isOurs);
}

process.env.SHEAF_BIN = '/usr/bin';
beforeAll(() => asRoot('apt-get', 'install', '-y', '-qq', '--reinstall', bundle('deb')));
afterAll(() => asRoot('dpkg', '--purge', 'sheaf'));

test('both packages hold the programs and valid metadata', ({ home }) => {
  const inDeb = home.run('dpkg', '--listfiles', 'sheaf');
  const inRpm = home.run('rpm', '--query', '--list', '--package', bundle('rpm'));
  const names = [
    'bin/sheaf\n',
    'bin/sheaf-desktop\n',
    'man1/sheaf.1.gz',
    'completions/sheaf\n',
    '/_sheaf',
    'sheaf.fish',
    'mimetypes/application-x-jcf.svg',
    'packages/sheaf.xml',
    'Sheaf.desktop',
  ];
  for (const name of names) for (const listing of [inDeb, inRpm]) expect(listing).toContain(name);
  for (const entry of ['Sheaf.desktop', FOLDER_ENTRY]) {
    expect(home.run('desktop-file-validate', `/usr/share/applications/${entry}`)).not.toMatch(
      /error|warning/,
    );
  }
  home.run('appstreamcli', 'validate', '--no-net', '/usr/share/metainfo/app.sheaf.Sheaf.metainfo.xml');
});

test('each format has its type, and ZIP, JSON and folders stay with their programs', ({ home }) => {
  home.write({ 'work/a.md': 'a', 'plain.json': '{}' });
  const types = {
    'a.jcf': 'application/x-jcf',
    'a.snug': 'application/x-snug',
    'a.ultra': 'application/x-ultra',
    'a.babel': 'application/x-babel',
    'a.codebase.json': 'application/x-codebase+json',
    '.docbase.json': 'application/x-docbase+json',
    'a.zip': 'application/zip',
  };
  const typeOf = (name: string) => home.run('xdg-mime', 'query', 'filetype', name).trim();
  const defaultFor = (type: string) => home.run('xdg-mime', 'query', 'default', type).trim();
  for (const [name, type] of Object.entries(types)) {
    home.sheaf('create', 'work', '-o', name);
    expect([typeOf(name), defaultFor(type) === 'Sheaf.desktop']).toEqual([type, name !== 'a.zip']);
  }
  fs.copyFileSync(home.path('a.jcf'), home.path('nameless'));
  expect([typeOf('nameless'), typeOf('plain.json')]).toEqual(['application/x-jcf', 'application/json']);
  expect(defaultFor('application/json')).not.toBe('Sheaf.desktop');

  // A file manager in the same folder as Sheaf's entries, on a desktop that names no default.
  const entries = home.path('.local/share/applications');
  home.write(
    {
      'thunar.desktop':
        '[Desktop Entry]\nType=Application\nName=Files\nExec=true %U\nMimeType=inode/directory;\n',
    },
    '.local/share/applications',
  );
  fs.copyFileSync(`/usr/share/applications/${FOLDER_ENTRY}`, path.join(entries, FOLDER_ENTRY));
  home.run('update-desktop-database', entries);
  const [first, ...others] = home.run('gio', 'mime', 'inode/directory').split('\n');
  expect(first).not.toContain('sheaf');
  expect(others.join()).toContain(FOLDER_ENTRY);
});

for (const opener of [['xdg-open'], ['gio', 'open']]) {
  test(`${opener.join(' ')} starts the app on the archive`, async ({ app, home }) => {
    home.history('my résumé', { First: { 'cv.txt': '1' } });
    app.desktop.spawn('env', ...opener, ARCHIVE);
    try {
      await app.desktop.window(`^${ARCHIVE} – Sheaf$`);
      expect(processes(home)).toHaveLength(1);
    } finally {
      for (const id of processes(home)) process.kill(Number(id));
    }
  });
}

test('opened files show their timelines in the one process, and a folder leads to the New sheet', async ({
  app,
  home,
}) => {
  home.history('my résumé', { 'First draft': { 'cv.txt': '1' }, 'Second draft': { 'cv.txt': '2' } });
  home.history('履歴', { Another: { 'a.txt': 'a' } });
  await app.start();
  const running = processes(home);
  app.desktop.spawn('xdg-open', ARCHIVE);
  await app.row('Versions', 'Second draft');
  await app.row('Versions', 'First draft');
  app.desktop.spawn('gio', 'open', '履歴.jcf');
  await app.row('Versions', 'Another');
  home.write({ 'photos/a.txt': 'a' });
  app.desktop.spawn('gio', 'launch', `/usr/share/applications/${FOLDER_ENTRY}`, 'photos');
  await app.click('Create');
  await app.sees('Made photos.jcf');
  await until('only the first process to be left', () => processes(home).join() === running.join());
  expect(running).toHaveLength(1);
});

test('removing the package leaves the user’s files alone', ({ home }) => {
  home.history('my résumé', { First: { 'cv.txt': '1' } });
  home.sheaf('convert', ARCHIVE, '-o', 'a.snug');
  const before = home.snapshot('');
  asRoot('dpkg', '--purge', 'sheaf');
  expect(home.snapshot('')).toEqual(before);
  expect(fs.existsSync('/usr/bin/sheaf')).toBe(false);
  expect(home.run('xdg-mime', 'query', 'filetype', ARCHIVE).trim()).toBe('application/zip');
});
