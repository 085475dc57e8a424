import { test, type App } from '../harness';
import { docx, xlsx } from '../harness/office';
import { TIME_CLICK, median, report } from '../harness/timing';

const VERSIONS = 8;
/** 400 words to the page. */
const PARAGRAPHS = 1200;
const WORDS = 100;

/** The same 300 pages each time, of words that are as unevenly common as real ones. */
function pages() {
  let seed = 1;
  const word = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return (Math.floor(20_000 ** (seed / 2_147_483_647)) * 1297).toString(36);
  };
  return Array.from({ length: PARAGRAPHS }, (_, index) =>
    index % 40 ? `${Array.from({ length: WORDS }, word).join(' ')}.` : `# Chapter ${index / 40}`,
  );
}

/** Version N has the message "Version N.", and its first change replaces the number N − 1. */
function versions(count: number, name: string, edit: (number: number) => Buffer) {
  const numbers = Array.from({ length: count }, (_, index) => index + 1);
  return Object.fromEntries(numbers.map((number) => [`Version ${number}.`, { [name]: edit(number) }]));
}

function editedTexts(count: number) {
  const text = pages();
  return versions(count, 'Thesis.docx', (number) => {
    text[(number * 97) % PARAGRAPHS] += ` mark ${number}.`;
    for (let edit = 1; edit <= 20; edit++) text[(number * 97 + edit * 53) % PARAGRAPHS] += ' And more.';
    text[1] = `mark ${number}.`;
    return docx(text);
  });
}

async function clickThrough(app: App, label: string, archive: string, selector: string) {
  await app.open(archive);
  await app.find(selector, `${VERSIONS - 1}`);
  const times: number[] = [];
  for (let number = VERSIONS - 1; number > 1; number--) {
    await app.find('[aria-label=Changes] [role=row] [title*="+"]');
    await app.run(TIME_CLICK, [[selector, `${number - 1}`]]);
    await app.clickRow('Versions', `Version ${number}.`);
    times.push(...(await app.run<number[]>('return window.timed')));
  }
  report(label, `${median(times)} ms, at most ${Math.round(Math.max(...times))} (target 500)`);
}

test('the redline of 300 pages', async ({ app, home }) => {
  await clickThrough(
    app,
    '300 pages: click to the redline',
    home.history('text', editedTexts(VERSIONS)),
    '#view del',
  );
});

test('the changes of 100,000 cells', async ({ app, home }) => {
  const rows = Array.from({ length: 10_000 }, (_, row) =>
    Array.from({ length: 10 }, (_, column) =>
      column < 2 ? `item ${row} ${column}` : (row * 7919 + column * 31) % 9973,
    ),
  );
  const edit = (number: number) => {
    rows.splice(number * 1000, 0, [`new ${number}`, number]);
    rows[1]?.splice(2, 1, `mark ${number}.`);
    return xlsx({ Costs: rows });
  };
  const archive = home.history('sheet', versions(VERSIONS, 'Budget.xlsx', edit));
  await clickThrough(app, '100,000 cells: click to the changes', archive, '[role=gridcell] del');
});

test('a search of 40 versions', ({ home }) => {
  const archive = home.history('text', editedTexts(40));
  const times = Array.from({ length: 7 }, () => {
    const start = performance.now();
    if (!home.sheaf('search', archive, 'mark 3.', '--text').includes('Thesis.docx'))
      throw new Error('Nothing found');
    return performance.now() - start;
  });
  report('40 versions of 300 pages: sheaf search --text', `${median(times)} ms (target 2,000)`);
});
