import { setTimeout as pause } from 'node:timers/promises';
import { chart } from '../harness/chart';
import { expect, test, until } from '../harness';

const lines = (middle: string) =>
  Array.from({ length: 60 }, (_, line) => (line === 30 ? middle : `x${line} = ${line}`)).join('\n');
const STORY = {
  Begin: { 'draft.py': lines('return "apple"'), 'lost.txt': 'one\nthe needle\n' },
  Middle: { 'draft.py': lines('return "pear"'), 'lost.txt': null },
  Rename: { 'draft.py': null, 'final.py': lines('return "pear"') },
  End: { 'final.py': lines('return "plum"'), 'extra.txt': 'extra' },
};

test('two versions are compared, unified and side by side, with the changed word marked', async ({
  app,
  home,
}) => {
  await app.open(home.history('story', STORY));
  await app.clickRow('Versions', 'Begin');
  await app.ctrlClickRow('Versions', 'Middle');
  await app.sees('From version 1 to 2');
  await app.row('Changes', 'lost.txt');
  await app.clickRow('Changes', 'draft.py');
  await app.find('.tok-keyword', 'return');
  expect(await (await app.find('.cm-deletedText')).getText()).toBe('apple');
  expect(await (await app.find('.cm-changedText')).getText()).toBe('pear');
  await app.find('.cm-collapsedLines', '27 unchanged lines');

  await app.click('Side by side');
  await app.find('.cm-merge-a .cm-changedText', 'apple');
  await app.ctrlClickRow('Versions', 'End');
  await app.sees('From version 1 to 4');
  await app.row('Changes', 'extra.txt');
});

test('the strip travels through time, and a file’s history follows its rename', async ({ app, home }) => {
  const notes = Object.fromEntries(
    [1, 2, 3, 4].map((number) => [`Note ${number}`, { 'notes.txt': `${number}` }]),
  );
  const { Begin, ...rest } = STORY;
  await app.open(home.history('story', { Begin, ...notes, ...rest }));
  await app.clickRow('Changes', 'final.py');
  await app.click('History');
  await app.row('History of the file', 'Begin');
  expect((await app.rows('History of the file')).map((row) => row.split(' ')[1])).toEqual([
    'End',
    'Rename',
    'Middle',
    'Begin',
  ]);
  await app.clickRow('History of the file', 'Middle');
  await app.find('.cm-deletedText', 'apple');

  const strip = await app.find('[role=slider]');
  const { width } = await strip.getRect();
  await app.driver
    .actions()
    .move({ origin: strip, x: Math.round(width * 0.1), duration: 0 })
    .press()
    .move({ origin: strip, x: Math.round(-width * 0.4), duration: 0 })
    .release()
    .perform();
  await app.find('[aria-label=Versions] [aria-selected=true]', 'Begin');
});

test('search finds messages, deleted files and their text', async ({ app, home }) => {
  await app.open(home.history('story', STORY));
  await app.sheet('ctrl+f');
  await app.fill('Search for', 'middle');
  await app.row('Results', 'Middle Version 2');
  await app.fill('Search for', 'lost');
  await app.row('Results', 'lost.txt Deleted');
  await app.fill('Search for', 'needle');
  await app.row('Results', 'lost.txt:2');
  await app.click('Show');
  await app.find('.cm-foundLine', 'the needle');
  await app.find('[aria-label=Versions] [aria-selected=true]', 'Begin');
});

test('pictures are compared side by side, by swipe and by onion skin', async ({ app, home }) => {
  const [before, after] = [chart([0.2, 0.5], [200, 0, 0]), chart([0.9, 0.4], [0, 0, 200])];
  await app.open(home.history('art', { Red: { 'plot.png': before }, Blue: { 'plot.png': after } }));
  await app.sees('Before 480 × 320');
  const sources = await app.run<string[]>(
    'return [...document.querySelectorAll("#view img")].map((image) => image.src)',
  );
  expect(sources).toEqual(
    [before, after].map((bytes) => `data:image/png;base64,${bytes.toString('base64')}`),
  );

  const topLayer = (property: string) =>
    app.run(`return getComputedStyle(document.querySelectorAll(".layer")[1]).${property}`);
  await app.click('Swipe');
  await (await app.find('input[type=range]')).sendKeys('\uE014');
  expect(await topLayer('clipPath')).toContain('51%');
  await app.click('Onion skin');
  expect(Number(await topLayer('opacity'))).toBeCloseTo(0.51);
});

test('any encoding is previewed, and huge texts and lists show a part', async ({ app, home }) => {
  const many = Object.fromEntries(
    Array.from({ length: 1500 }, (_, index) => [`many/${String(index).padStart(4, '0')}.txt`, '']),
  );
  const files = {
    'utf16.txt': Buffer.from('\ufeffこんにちは、世界', 'utf16le'),
    'binary.dat': Buffer.from([0, 1, 2, 0xff]),
    'line.txt': 'x'.repeat(5_000_000),
    'long.txt': 'a line of text\n'.repeat(200_000),
  };
  await app.open(home.history('mixed', { Start: { ...many, ...files } }));
  await app.click('Details');
  await app.sees('00 01 02 ff');
  await app.clickRow('Files', 'utf16.txt');
  await app.find('.cm-line', 'こんにちは、世界');
  for (const [name, start] of [
    ['line.txt', 'xxx'],
    ['long.txt', 'a line of text'],
  ] as const) {
    await app.clickRow('Files', name);
    await app.find('.cm-line', start);
    await app.sees('Only part of this file is shown');
  }

  await app.click('Expand many');
  await app.clickRow('Files', '0001.txt');
  await app.press('End');
  await app.row('Files', '1499.txt');
  expect((await app.rows('Files')).length).toBeLessThan(60);
  await app.fill('Filter files', '/077');
  await until('the filter', async () => (await app.rows('Files')).length === 10);
});

test('the two sides stay level when the window is resized', async ({ app, home }) => {
  const text = (word: string) => `${'A line that wraps in a narrow pane. '.repeat(6)}\n${word}\nlast\n`;
  home.choose({ sideBySide: true });
  await app.open(home.history('story', { One: { 'a.txt': text('old') }, Two: { 'a.txt': text('new') } }));
  await app.find('.cm-merge-b .cm-line', 'last');
  const tops = `return [...document.querySelectorAll('.cm-line')].filter((line) => line.textContent === 'last')
    .map((line) => Math.round(line.getBoundingClientRect().top))`;
  for (const width of [900, 1280, 900, 1400]) {
    await app.resize(width, 700);
    await pause(500);
    await until('level sides', async () => new Set(await app.run<number[]>(tops)).size === 1);
  }
});
