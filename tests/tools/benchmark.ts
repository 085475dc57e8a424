import { test, until, type App } from '../harness';
import { TIME_CLICK, median, report } from '../harness/timing';

const STARTS = 7;
const CLICKS = 21;

/** Runs in the page: the time of the first frame that shows a match. */
const PAINTED = `return new Promise((done) => {
  const look = () => document.querySelector(arguments[0]) ? setTimeout(() => done(Date.now())) : requestAnimationFrame(look);
  look();
})`;

async function startUp(app: App, selector: string, ...args: string[]) {
  await app.launch(...args);
  const painted = await until('the first paint', () => app.run<number>(PAINTED, selector));
  await app.stop();
  return painted - app.startedAt;
}

/** Version N must have the message "Version N." and must have written `edit N.txt`. */
async function measure(app: App, label: string, archive: string, newest: number) {
  const [empty, full] = [[] as number[], [] as number[]];
  for (let run = 0; run < STARTS; run++) {
    empty.push(await startUp(app, 'h1'));
    full.push(await startUp(app, '[aria-label=Versions] [role=row]', archive));
  }
  report(`${label}: empty window`, `${median(empty)} ms`);
  report(`${label}: timeline, later by`, `${median(full) - median(empty)} ms (target 500)`);

  await app.open(archive);
  await app.sees('Everything is saved');
  const [lists, previews] = [[] as number[], [] as number[]];
  for (let click = 1; click <= CLICKS; click++) {
    const version = newest - (click % 8);
    await app.run(TIME_CLICK, [
      ['[aria-label=Changes] [role=row]', `edit ${version}.txt`],
      ['.cm-content', `of version ${version}.`],
    ]);
    await app.clickRow('Versions', `Version ${version}.`);
    const [list = NaN, preview = NaN] = await app.run<number[]>('return window.timed');
    lists.push(list);
    previews.push(preview);
  }
  report(
    `${label}: click to the version's changes`,
    `${median(lists)} ms, at most ${Math.round(Math.max(...lists))} (target 100)`,
  );
  report(
    `${label}: click to its first diff`,
    `${median(previews)} ms, at most ${Math.round(Math.max(...previews))}`,
  );

  await app.click('Files');
  await app.fill('Filter files', '.');
  await app.row('Files', '.txt');
  report(
    `${label}: rows in the page, all lists`,
    `${await app.run('return document.querySelectorAll("[role=row]").length')}`,
  );
}

const files = (count: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `folder ${index % 100}/file ${index}.txt`,
      `File ${index}\n`,
    ]),
  );
const edits = (newest: number) =>
  Object.fromEntries(
    Array.from({ length: newest - 1 }, (_, index) => [
      `Version ${index + 2}.`,
      { [`edit ${index + 2}.txt`]: `Text of version ${index + 2}.\n` },
    ]),
  );

test('1,000 versions', async ({ app, home }) => {
  await measure(
    app,
    '1,000 versions',
    home.history('long', { 'Version 1.': files(200), ...edits(1000) }),
    1000,
  );
});

test('100,000 files', async ({ app, home }) => {
  await measure(app, '100,000 files', home.history('wide', { 'Version 1.': files(100_000), ...edits(9) }), 9);
});

test('huge texts', async ({ app, home }) => {
  const texts = {
    'a.txt': 'small',
    'lines.txt': 'A line of a long text.\n'.repeat(2_200_000),
    'one line.txt': 'word '.repeat(1_000_000),
  };
  await app.open(home.history('texts', { Start: texts }));
  for (const [label, name, text] of [
    ['50 MB of text', 'lines.txt', 'A line'],
    ['A line of 5 MB', 'one line.txt', 'word'],
  ] as const) {
    await app.run(`window.longest = 0; let last = performance.now();
      setInterval(() => { window.longest = Math.max(window.longest, performance.now() - last); last = performance.now(); }, 4);`);
    await app.run(TIME_CLICK, [['.cm-content', text]]);
    await app.clickRow('Files', name);
    const [shown = NaN] = await app.run<number[]>('return window.timed');
    report(
      `${label}: click to preview`,
      `${Math.round(shown)} ms, longest pause ${Math.round(await app.run('return window.longest'))} ms`,
    );
  }
});
