import { expect, test } from 'vitest';
import { layOut } from './lanes';

const history = (...pairs: string[]) =>
  pairs.map((pair) => ({ id: pair.charAt(0), parent: pair[1] ?? null, joined: pair[2] }));

test('a straight history keeps to one lane', () => {
  expect(layOut(history('cb', 'ba', 'a'), 'c')).toEqual([
    { lane: 0, arriving: [], passing: [], hasParent: true },
    { lane: 0, arriving: [0], passing: [], hasParent: true },
    { lane: 0, arriving: [0], passing: [], hasParent: false },
  ]);
});

test('a fork runs beside the head, even when it is newer, and joins at the shared version', () => {
  expect(layOut(history('ca', 'ba', 'a'), 'b')).toEqual([
    { lane: 1, arriving: [], passing: [], hasParent: true },
    { lane: 0, arriving: [], passing: [1], hasParent: true },
    { lane: 0, arriving: [0, 1], passing: [], hasParent: false },
  ]);
});

test('a join sends a second rail down to the other side’s last version', () => {
  expect(layOut(history('dbc', 'ca', 'ba', 'a'), 'd')).toEqual([
    { lane: 0, arriving: [], passing: [], hasParent: true, leaving: 1 },
    { lane: 1, arriving: [1], passing: [0], hasParent: true },
    { lane: 0, arriving: [0], passing: [1], hasParent: true },
    { lane: 0, arriving: [0, 1], passing: [], hasParent: false },
  ]);
});
