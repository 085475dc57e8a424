import fs from 'node:fs';
import { expect, test, until } from '../harness';

test('Cancel stops a long job, and leaves nothing behind', async ({ app, home }) => {
  home.writeHuge('place/films/film.txt');
  await app.start('place/films');
  await app.sees('215 GB');
  await app.click('Create');
  await app.sees(' left');
  expect(home.list('place')).not.toEqual(['films']);
  await app.click('Cancel');
  await app.gone('[role=progressbar]');
  expect(home.list('place')).toEqual(['films']);
});

test('quitting during a job asks first, and then clears up', async ({ app, home }) => {
  home.writeHuge('place/films/film.txt');
  await app.start('place/films');
  await app.click('Create');
  await app.find('[role=progressbar]');
  await app.shortcut('ctrl+q', () => app.peek('h2', 'Sheaf is still working'));
  await app.click('Keep working');
  await app.find('[role=progressbar]');

  await app.shortcut('ctrl+q', () => app.peek('h2', 'Sheaf is still working'));
  await app.press('Tab', 'Return');
  await until('the window to close', () => !home.run('xwininfo', '-root', '-tree').includes('"Sheaf"'));
  expect(home.list('place')).toEqual(['films']);
});

test('a cut archive is named as damaged, left alone, and repaired into a new one', async ({ app, home }) => {
  const archive = home.history('work', { Start: { 'a.txt': 'kept' } });
  fs.truncateSync(home.path(archive), fs.statSync(home.path(archive)).size - 60);
  const cut = fs.readFileSync(home.path(archive));
  await app.start(archive, 'absent.jcf');
  await app.find('[role=alert]', 'absent.jcf: no such file');
  await app.click('work.jcf');
  await app.find('[role=alert]', 'work.jcf is damaged');
  await app.click('Repair…');
  await app.click('Repair');
  await app.sees('Rescued 1 file');
  await app.click('Done');
  await app.find('.cm-line', 'kept');
  expect(home.sheaf('cat', 'work (repaired).jcf', 'a.txt')).toBe('kept');
  expect(fs.readFileSync(home.path(archive))).toEqual(cut);
});

test('names, messages and contents made of HTML stay text', async ({ app, home }) => {
  const markup = '<img src=x onerror="window.ran=1"><b id=bold>';
  await app.open(
    home.history('work', { [markup]: { [`${markup}.html`]: `<script>window.ran=1</script>${markup}` } }),
  );
  await app.row('Versions', markup);
  await app.row('Files', `${markup}.html`);
  await app.find('.cm-line', '<script>');
  await app.sheet('ctrl+f');
  await app.fill('Search for', 'onerror');
  await app.row('Results', markup);
  expect(
    await app.run('return [window.ran ?? 0, document.querySelectorAll("#bold, img[src=x]").length]'),
  ).toEqual([0, 0]);
});

test('the page can run no inline script, and reach no path or window command', async ({ app, home }) => {
  await app.start();
  const inline =
    'document.head.append(Object.assign(document.createElement("script"), { text: "window.ran = 1" })); return window.ran ?? 0';
  expect(await app.run(inline)).toBe(0);

  const refusal = (command: string, request: unknown) =>
    app.run(
      'return window.__TAURI_INTERNALS__.invoke(...arguments).then(() => "allowed", JSON.stringify)',
      command,
      request,
    );
  expect(await refusal('call', { name: 'open', request: { archive: home.root, afresh: true } })).toContain(
    'invalidRequest',
  );
  expect(await refusal('call', { name: 'showFolder', request: 7 })).toContain('never chosen');
  expect(await refusal('plugin:window|close', {})).toContain('not allowed');
});

test('opening a copy hands a document to the desktop, but asks about a program', async ({ app, home }) => {
  home.write({ 'bin/xdg-open': '#!/bin/sh\ncat "$1" >> "$HOME/opened"\n' });
  fs.chmodSync(home.path('bin/xdg-open'), 0o755);
  home.env.PATH = `${home.path('bin')}:${home.env.PATH}`;
  await app.open(home.history('work', { Start: { 'letter.txt': 'a letter', 'setup.sh': 'a program' } }));

  await app.rowMenu('Files', 'setup.sh');
  await app.click('Open a copy');
  await app.desktop.focus('Open a program');
  app.desktop.xdotool('key', 'Escape');
  await app.rowMenu('Files', 'letter.txt');
  await app.click('Open a copy');
  expect(await until('the copy to be opened', () => home.text('opened'))).toBe('a letter');
});
