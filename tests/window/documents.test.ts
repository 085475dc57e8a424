import fs from 'node:fs';
import { expect, test, until, type App } from '../harness';
import { chart } from '../harness/chart';
import { docx, pdf, pptx, xlsx } from '../harness/office';

const filler = (count: number, word = 'plain') =>
  Array.from({ length: count }, (_, index) => `This is ${word} paragraph number ${index}.`);

const textsOf = (app: App, selector: string) =>
  app.run<string[]>(
    'return [...document.querySelectorAll(arguments[0])].map((one) => one.textContent.trim())',
    selector,
  );

/** Waits until something with this text is within the preview's bounds. */
function inSight(app: App, selector: string, text: string) {
  const script = `const [inner, outer] = [arguments[0], document.getElementById('view')].map((one) => one.getBoundingClientRect());
    return inner.top >= outer.top && inner.bottom <= outer.bottom`;
  return until(`“${text}” to be in sight`, async () => app.run(script, await app.find(selector, text)));
}

test('a text is a redline with moves and folds, and a page to read', async ({ app, home }) => {
  const moved = 'This thought belongs at the very end.';
  const [red, blue] = [chart([0.5], [200, 0, 0]), chart([0.5], [0, 0, 200])];
  const text = (start: string[], bird: string, end: (string | Buffer)[]) =>
    docx([
      '# Start',
      ...start,
      ...filler(300),
      '# Birds',
      `The *grey* ${bird} waits.`,
      ...filler(9, 'late'),
      ...end,
    ]);
  const archive = home.history('work', {
    One: { 'Chapter.docx': text([moved], 'heron', [red]) },
    '': { 'Chapter.docx': text([], 'kingfisher', [moved, blue]) },
  });
  await app.open(archive);
  await app.row('Versions', 'Edit Chapter.docx (+1 −1 words');
  await app.row('Changes', '+1 −1 words');
  await app.sees('A picture was replaced.');
  await app.find('[role=heading]', 'Birds');
  expect([await textsOf(app, '#view del'), await textsOf(app, '#view ins')]).toEqual([
    ['heron'],
    ['kingfisher'],
  ]);
  const sources = 'return [...document.querySelectorAll("#view img")].map((image) => image.src)';
  await until('both pictures', async () => (await app.run<string[]>(sources)).length === 2);
  expect(await app.run(sources)).toEqual(
    [red, blue].map((png) => `data:image/png;base64,${png.toString('base64')}`),
  );

  expect(await app.peek('#view p', 'plain paragraph number 2.')).toBeNull();
  await app.click('299 unchanged paragraphs');
  await app.find('#view p', 'plain paragraph number 2.');
  await app.click('Moved down');
  await inSight(app, '.line.movedHere', moved);
  await app.click('Previous change');
  await app.sees('2 of 4');
  await inSight(app, 'ins', 'kingfisher');

  await (await app.find('[aria-label=View] button', 'File')).click();
  await app.sees('Word document');
  await app.find('#view p', 'plain paragraph number 2.');
  expect(await textsOf(app, '#view :is(del, ins)')).toEqual([]);
  expect((await textsOf(app, '#view p')).length).toBeLessThan(200);
});

test('a sheet shows a new row as one row, and a changed cell with both values', async ({ app, home }) => {
  const rows = Array.from({ length: 2000 }, (_, index) => [`item ${index + 1}`, (index + 1) * 7]);
  const edited = rows.with(999, ['item 1000', 424242]).toSpliced(1, 0, ['lamp', 1]);
  const Notes = [['Ask about lamps']];
  await app.open(
    home.history('work', {
      One: { 'Budget.xlsx': xlsx({ Costs: rows, Notes }), 'list.csv': 'Item;Price\npen;1,50\n' },
      Two: { 'Budget.xlsx': xlsx({ Costs: edited, Notes }), 'list.csv': 'Item;Price\npen;1,75\n' },
    }),
  );
  await app.row('Changes', '1 cell, +1 row');
  await app.find('[role=gridcell].added', 'lamp');
  await app.find('[role=gridcell]', '994 unchanged rows');
  await app.click('Next change');
  await app.find('.cell-bar', 'B1001 7000 → 424242');
  await app.find('[role=gridcell].edited del', '7000');
  await app.click('Notes');
  await app.find('[role=gridcell]', 'Ask about lamps');

  await app.clickRow('Changes', 'list.csv');
  await app.find('.cell-bar', 'B2 1,50 → 1,75');
  await app.click('Plain text');
  await app.find('.cm-line', 'pen;1,75');
});

test('slides are compared one by one', async ({ app, home }) => {
  const [first, last] = [
    ['Welcome', 'Who we are'],
    ['Thanks', 'Any questions?'],
  ];
  await app.open(
    home.history('work', {
      One: { 'Talk.pptx': pptx([first, ['Findings', 'Twice the visits']]) },
      Two: { 'Talk.pptx': pptx([first, ['Findings', 'Thrice the visits'], last]) },
    }),
  );
  await app.row('Changes', '+1 slide');
  await app.find('.slide', 'Slide 2 Edited Findings');
  await app.find('.slide del', 'Twice');
  await app.find('.slide', 'Slide 3 New Thanks');
  await app.click('1 unchanged slide');
  await app.find('.slide', 'Who we are');
});

test('a PDF is compared by its words and by its pages, and its script does not run', async ({
  app,
  home,
}) => {
  const script = '/OpenAction << /S /JavaScript /JS (window.ran = 1) >>';
  const permit = (month: string) => pdf([['Permit', `It is valid until ${month}.`], ['Conditions']], script);
  await app.open(
    home.history('work', { One: { 'a.pdf': permit('August') }, Two: { 'a.pdf': permit('October') } }),
  );
  await app.find('del', 'August');
  await app.find('ins', 'October');
  await app.click('Pages');
  await app.sees('1 unchanged page');

  // For each page: how many of its pixels are the letters' black, and how many the bar's blue.
  const inks = `return [...document.querySelectorAll('#view canvas')].map((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const ink = { black: 0, blue: 0 };
    for (let at = 0; at < data.length; at += 4) if (data[at] < 160) ink[data[at + 2] < 160 ? 'black' : 'blue']++;
    return ink;
  })`;
  const [before, after] =
    (await until('two drawn pages', async () => {
      const pages = await app.run<{ black: number; blue: number }[]>(inks);
      return pages.length === 2 && pages;
    })) || [];
  expect(Math.min(before?.black ?? 0, before?.blue ?? 0)).toBeGreaterThan(100);
  expect(after?.black).not.toBe(before?.black);
  expect(await app.run('return window.ran ?? 0')).toBe(0);
});

test('formatted Markdown and documents stay inert', async ({ app, home }) => {
  const markup = '<img src=x onerror="window.ran=1"><b id=bold>';
  const markdown = `# Title\n\n${markup}\n\n[a link](javascript:window.ran=1) ![a picture](x.png) **strong**\n`;
  const files = { 'a.md': markdown, 'b.docx': docx([markup]), 'c.xlsx': xlsx({ '<b id=bold>': [[markup]] }) };
  const live = 'return [window.ran ?? 0, document.querySelectorAll("#bold, #view :is(a, img)").length]';
  await app.open(home.history('work', { Start: files }));
  await app.click('Formatted');
  await app.find('[role=heading]', 'Title');
  await app.find('#view .bold', 'strong');
  expect(await app.run(live)).toEqual([0, 0]);
  for (const [name, selector] of [
    ['b.docx', 'article'],
    ['c.xlsx', '[role=gridcell]'],
  ] as const) {
    await app.clickRow('Files', name);
    await app.gone('[role=heading]', 'Title');
    await app.find(selector, markup);
    expect(await app.run(live)).toEqual([0, 0]);
  }
});

test('a file that cannot be shown says why, and opens in this version and the one before', async ({
  app,
  home,
}) => {
  home.write({ 'bin/xdg-open': '#!/bin/sh\ntail -c 3 "$1" >> "$HOME/opened"\n', opened: '' });
  fs.chmodSync(home.path('bin/xdg-open'), 0o755);
  home.env.PATH = `${home.path('bin')}:${home.env.PATH}`;
  await app.open(
    home.history('work', {
      One: { 'art.psd': '\0old', 'cut.docx': docx(['Whole']), 'style.docx': docx(['A grey heron']) },
      Two: {
        'art.psd': '\0new',
        'cut.docx': docx(['Cut']).subarray(0, 200),
        'style.docx': docx(['A *grey* heron']),
      },
    }),
  );
  await app.sees('Photoshop picture 4 bytes');
  expect(await app.peek('#view', 'SHA-256')).toBeNull();
  await app.click('Open the one before');
  await until('the older copy', () => home.text('opened') === 'old');
  await app.click('Open this version');
  await until('the newer copy', () => home.text('opened') === 'oldnew');
  await app.click('Details');
  await app.sees('SHA-256');

  await app.clickRow('Changes', 'cut.docx');
  await app.sees('It is damaged');
  await app.clickRow('Changes', 'style.docx');
  await app.sees('Only formatting changed.');
});

test('a folder of photos is seen as thumbnails', async ({ app, home }) => {
  const photo = (index: number) => [`Trip/${index}.png`, chart([index / 4], [0, 90, 0])];
  await app.open(home.history('work', { Start: Object.fromEntries([1, 2, 3].map(photo)) }));
  await app.clickRow('Files', 'Trip');
  await app.sees('3 photos');
  const drawn = 'return document.querySelectorAll("[aria-label=Photos] canvas:not([hidden])").length';
  await until('three thumbnails', async () => (await app.run(drawn)) === 3);
  await app.click('2.png');
  await app.find('#view img[alt="Trip/2.png"]');
  await app.click('All photos in the folder');
  await app.sees('3 photos');
});

test('search looks inside documents, names the versions, and opens the place', async ({ app, home }) => {
  const text = (sentence: string, end: string) => ({ 'Thesis.docx': docx([...filler(400), sentence, end]) });
  const rows = Array.from({ length: 900 }, (_, index) => [index === 700 ? 'a spare lamp' : `item ${index}`]);
  await app.open(
    home.history('work', {
      One: {
        ...text('Nothing yet.', 'A'),
        'Stock.xlsx': xlsx({ Empty: [['x']], Shelf: rows }),
        'Cut.pdf': '%PDF-1.7\n\0',
      },
      Two: text('A *grey* heron isn’t shy.', 'A'),
      Three: text('A grey heron isn’t shy.', 'B'),
      Four: text('It flew off.', 'B'),
    }),
  );
  await app.sheet('ctrl+f');
  await app.fill('Search for', "grey heron isn't");
  await app.row('Results', 'Versions 2–3');
  await app.sees('1 file could not be searched');
  await app.click('Show');
  await app.closed();
  await inSight(app, '#view mark', 'grey heron');
  await app.find('[aria-label=Versions] [aria-selected=true]', 'Three');

  await app.sheet('ctrl+f');
  await app.fill('Search for', 'spare lamp');
  await app.row('Results', 'Versions 1–4');
  await app.click('Show');
  await app.closed();
  await app.find('.cell-bar', 'A701 a spare lamp');
  await inSight(app, '[role=gridcell][aria-selected=true]', 'a spare lamp');
});

test('in a small window, side by side takes the whole of it', async ({ app, home }) => {
  await app.open(home.history('work', { One: { 'a.txt': 'old\n' }, Two: { 'a.txt': 'new\n' } }));
  await app.resize(900, 600);
  await app.click('Side by side');
  expect((await (await app.find('.cm-merge-a')).getRect()).width).toBeGreaterThan(400);
  await app.click('Show the lists again');
  await app.row('Changes', 'a.txt');
  await app.gone('.cm-merge-a');
  await app.find('.cm-changedText', 'new');
});
