/** A small made-up project with a history, for the tour of the screens. */

import { chart } from './chart';
import { program, type Files, type Home } from './home';

const analysis = (isFinal: boolean) => `"""Counts bee visits per plot, and compares meadow with lawn."""

import csv
from collections import defaultdict
from statistics import ${isFinal ? 'median' : 'mean'}

MINUTES_PER_WALK = 15


def read_walks(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def visits_per_hour(walks):
    by_plot = defaultdict(list)
    for walk in walks:
${isFinal ? '        # Bees hardly fly in the rain.\n        if walk["weather"] == "rain":\n            continue\n' : ''}        rate = int(walk["visits"]) * 60 / MINUTES_PER_WALK
        by_plot[walk["plot"]].append(rate)
    return {p: ${isFinal ? 'median' : 'mean'}(r) for p, r in by_plot.items()}


def main():
    walks = read_walks("data/walks.csv")
    for plot, rate in visits_per_hour(walks).items():
        print(f"{plot}: {rate:.${isFinal ? 1 : 3}f} visits an hour")


if __name__ == "__main__":
    main()
`;

const results = (finding: string) =>
  `# Results\n\nThe meadow plots had ${finding} as the lawns.\n\nThe gap was widest in July.\n`;
const walks = (count: number) =>
  [
    'plot,weather,visits',
    ...Array.from(
      { length: count },
      (_, walk) => `plot ${walk % 4},${walk % 7 ? 'sun' : 'rain'},${(walk * 37) % 23}`,
    ),
  ].join('\n');
const notes = (month: string, days: number) =>
  Object.fromEntries(
    Array.from({ length: days }, (_, day) => [
      `field notes/${month} ${day + 1}.txt`,
      `Walk ${day + 1} of ${month}.\n`,
    ]),
  );

/** Days ago, the time of day, the message and the edits. */
const VERSIONS: [number, string, string, Files][] = [
  [
    26,
    '09:12',
    'First version',
    {
      'README.md': '# Bees in the city\n',
      'outline.txt': 'Question, method, results.\n',
      '.gitignore': '*.log\n',
      'build.log': 'ok\n',
      ...notes('May', 9),
    },
  ],
  [
    25,
    '16:40',
    'Write the introduction',
    { 'chapters/intro.md': '# Introduction\n\nCities can feed bees.\n' },
  ],
  [22, '11:05', 'Type up the June walks', { 'data/walks.csv': walks(40), ...notes('June', 14) }],
  [
    21,
    '10:31',
    'Describe the method',
    { 'chapters/method.md': '# Method\n\nWe walked each plot for 15 minutes.\n' },
  ],
  [
    18,
    '14:26',
    'Count the visits',
    {
      'analysis.py': analysis(false),
      'data/walks.bin': Buffer.from(walks(9), 'utf16le')
        .map((byte) => byte ^ 1)
        .fill(0, 0, 3) as Buffer,
    },
  ],
  [15, '09:48', 'Add the July walks', { 'data/walks.csv': walks(90), ...notes('July', 6) }],
  [
    14,
    '17:02',
    'Plot the visits',
    { 'figures/visits.png': chart([0.3, 0.45, 0.7, 0.5, 0.35], [150, 150, 165]) },
  ],
  [
    9,
    '13:15',
    'Draft the results',
    { 'chapters/results.md': results('twice as many visits'), 'outline.txt': null },
  ],
  [
    4,
    '15:37',
    'Number the chapters',
    { 'chapters/intro.md': null, 'chapters/1-intro.md': '# Introduction\n\nCities can feed bees.\n' },
  ],
  [
    4,
    '18:20',
    'Draft for review',
    { 'README.md': '# Bees in the city\n\nA thesis.\n', 'chapters/summary.md': '# Summary\n' },
  ],
  [1, '10:04', 'Add the August walks', { 'data/walks.csv': walks(120), ...notes('August', 4) }],
  [
    1,
    '14:52',
    'Leave out rainy days',
    {
      'analysis.py': analysis(true),
      'chapters/results.md': results('three times as many visits'),
      'chapters/summary.md': null,
      'chapters/weather.md': '# Weather\n\nIt rained on one walk in seven.\n',
      'figures/visits.png': chart([0.35, 0.6, 0.95, 0.7, 0.4], [76, 81, 214]),
    },
  ],
  [1, '16:11', 'Shorten the method', { 'chapters/method.md': '# Method\n\nEach walk took 15 minutes.\n' }],
];

/** With `spreadOverDays`, the versions are dated through faketime. */
export function makeThesis(home: Home, spreadOverDays: boolean) {
  for (const [daysAgo, time, message, files] of VERSIONS) {
    home.write(files, 'thesis');
    const day = new Date(Date.now() - daysAgo * 86_400_000).toISOString().slice(0, 10);
    const save = home.has('thesis.jcf') ? ['commit', 'thesis.jcf'] : ['create', 'thesis', '-o', 'thesis.jcf'];
    if (spreadOverDays) home.run('faketime', `${day} ${time}`, program('sheaf'), ...save, '-m', message);
    else home.sheaf(...save, '-m', message);
  }
  home.sheaf('tag', 'thesis.jcf', 'sent', '10');
  home.write(
    {
      'chapters/discussion.md': '# Discussion\n\nMow less.\n',
      'README.md': '# Bees in the city\n\nA thesis, nearly done.\n',
    },
    'thesis',
  );
}
