/** A made-up folder of documents with a history, for the tour of their views. */

import { chart } from './chart';
import { end, type Desktop } from './desktop';
import { program, type Files, type Home } from './home';
import { docx, pdf, pptx, xlsx, type ExcelCell } from './office';
import { until } from './wait';

const MOWING = 'Mowing less is also cheaper: each meadow plot saved the parks department eleven cuts a year.';

/** Each draft after the fourth adds one. */
const THANKS = [
  'Thanks go to the parks department, who left the plots uncut.',
  'Twelve volunteers walked them, in all weathers.',
  'The library lent us its field guides.',
  'A neighbour kept the marker posts in her shed.',
  'Any mistakes in the counts are ours.',
];

function chapter(draft: number) {
  const isRevised = draft >= 3;
  const [finding, months] = isRevised ? ['three times', 'July and August'] : ['twice', 'July'];
  const counts = [
    ['*Plot*', '*Walks*', '*Visits an hour*'],
    ['Meadow', '42', isRevised ? '61' : '44'],
    ['Lawn', '42', '20'],
  ];
  return docx([
    '# Bees in the city',
    'Cities can feed bees, if they let their grass flower. This report says by how much.',
    '## Background',
    'Wild bees have lost most of the hay meadows that once fed them.',
    'Parks, verges and gardens now hold more flowers than many farms do.',
    '## Method',
    'We walked each plot for fifteen minutes, and counted every bee that landed on a flower.',
    '- Four plots were left to grow until September.',
    '- Four were cut every second week.',
    ...(draft < 2
      ? []
      : [
          '## Results',
          ...(isRevised ? [] : [MOWING]),
          `The meadow plots had ${finding} as many visits as the lawns. The gap was widest in ${months}, when the clover ${isRevised ? 'was in full flower' : 'came out'}.`,
          counts,
          isRevised
            ? 'We left out the walks on rainy days, since bees hardly fly in the rain.'
            : 'We left out the walks on rainy days.',
          '## Advice',
          `The council should ${isRevised ? '' : 'perhaps think about whether to '}leave a third of every park uncut.`,
          ...(isRevised ? [MOWING] : []),
          '## Figures',
          'Visits by month, from May to September.',
          chart([0.3, 0.45, 0.7, 0.5, 0.35], draft < 4 ? [150, 150, 165] : [76, 81, 214]),
        ]),
    ...(draft > 4 ? ['## With thanks', ...THANKS.slice(0, draft - 4)] : []),
  ]);
}

function budget(isRevised: boolean) {
  const items: [string, number, number][] = [
    ['Seed mix', 12, 18],
    ['Marker posts', 32, isRevised ? 4 : 3],
    ...(isRevised ? [['Rain gauge', 2, 24] as [string, number, number]] : []),
    ['Field guides', 3, 27],
    ['Bus fares', isRevised ? 96 : 84, 2],
    ['Printing', 40, 6],
  ];
  const rows = items.map(([item, count, price], at): ExcelCell[] => [
    item,
    count,
    price,
    { formula: `B${at + 2}*C${at + 2}`, value: count * price },
  ]);
  const value = items.reduce((sum, [, count, price]) => sum + count * price, 0);
  const total = ['Total', '', '', { formula: `SUM(D2:D${items.length + 1})`, value }];
  return xlsx({
    Costs: [['Item', 'Count', 'Price', 'Sum'], ...rows, total],
    Grants: [
      ['From', 'Amount'],
      ['Parks fund', 900],
    ],
  });
}

const talk = (isRevised: boolean) =>
  pptx([
    ['Bees in the city', 'One summer of counting'],
    ['What we did', 'Eight plots', 'A walk every week'],
    ['What we found', `${isRevised ? 'Three times' : 'Twice'} the visits on meadows`, 'Clover matters most'],
    ...(isRevised ? [['What to do', 'Leave a third of every park uncut']] : []),
  ]);

const permit = (until: string) =>
  pdf([
    [
      'Permit',
      'The holder may mark out eight plots in the public parks.',
      `This permit is valid until ${until}.`,
    ],
    ['Conditions', 'Paths must stay clear, and all posts must be taken away afterwards.'],
  ]);

const photos = Object.fromEntries(
  Array.from({ length: 7 }, (_, at) => [
    `Charts/Plot ${at + 1}.png`,
    chart(
      [1, 2, 3, 4].map((bar) => 0.2 + ((at * bar * 3 + bar) % 8) / 10),
      [40 + at * 28, 150 - at * 12, 110 + at * 15],
    ),
  ]),
);

/** Days ago, the time of day, the message and the edits. */
const VERSIONS: [number, string, string, Files][] = [
  [19, '09:12', 'First version', { 'Report.docx': chapter(1), 'Budget.xlsx': budget(false) }],
  [
    16,
    '16:40',
    'Add the permit',
    { 'Permit.pdf': permit('31 August'), 'Poster.psd': Buffer.alloc(48_000, 0) },
  ],
  [12, '11:05', 'Chart each plot', photos],
  [8, '10:31', 'Draft the results', { 'Report.docx': chapter(2) }],
  [4, '14:26', 'Prepare the talk', { 'Talk.pptx': talk(false) }],
  [
    1,
    '14:52',
    'Add the August counts',
    {
      'Report.docx': chapter(3),
      'Budget.xlsx': budget(true),
      'Talk.pptx': talk(true),
      'Permit.pdf': permit('30 September'),
      'Poster.psd': Buffer.alloc(52_000, 0),
    },
  ],
  [1, '16:11', '', { 'Report.docx': chapter(4) }],
];

/** The start of a command that sets the clock for the rest of it. */
function clockAt(daysAgo: number, time: string) {
  const day = new Date(Date.now() - daysAgo * 86_400_000).toISOString().slice(0, 10);
  return ['faketime', `${day} ${time}`];
}

/** Writes the folder as it is in the end, with no archive. */
export function writeReport(home: Home) {
  for (const [, , , files] of VERSIONS) home.write(files, 'Bees');
}

/** Makes `Bees.jcf`. With `spreadOverDays`, the versions are dated through faketime. */
export function makeReport(home: Home, spreadOverDays: boolean) {
  for (const [daysAgo, time, message, files] of VERSIONS) {
    home.write(files, 'Bees');
    const save = home.has('Bees.jcf') ? ['commit', 'Bees.jcf'] : ['create', 'Bees', '-o', 'Bees.jcf'];
    const clock = spreadOverDays ? clockAt(daysAgo, time) : [];
    home.run('env', ...clock, program('sheaf'), ...save, '-m', message);
  }
}

/** Adds an evening's automatic versions. */
export async function saveReportAutomatically(home: Home, desktop: Desktop, spreadOverDays: boolean) {
  const edits: [string, Files][] = [
    ['19:10', { 'Report.docx': chapter(5) }],
    ['19:48', { 'Report.docx': chapter(6), 'Poster.psd': null }],
    ['20:35', { 'Report.docx': chapter(7), 'Charts/Plot 7.png': null }],
    ['21:02', { 'Report.docx': chapter(8) }],
  ];
  // A run ends at midnight, so those saved just now keep far from it.
  if (!spreadOverDays) home.avoidMidnight();
  for (const [time, files] of edits) {
    home.write(files, 'Bees');
    const saved = home.log('Bees.jcf').length;
    const clock = spreadOverDays ? clockAt(1, time) : [];
    const saver = desktop.spawn('env', ...clock, program('sheaf'), 'watch', 'Bees.jcf');
    await until('an automatic version', () => home.log('Bees.jcf').length > saved);
    await end(saver);
  }
}

/** Leaves two changes unsaved. */
export function editReport(home: Home) {
  home.write({ 'Report.docx': chapter(9), 'Budget.xlsx': budget(false) }, 'Bees');
}
