import { expect, test } from 'vitest';
import type { Version } from '../shell';
import { layOut } from './lanes';
import { findRuns, timelineRows } from './runs';

/** Newest first, from one letter a version, oldest first: manual, automatic, tagged, or on the next day. */
function history(kinds: string, parents: Record<number, number> = {}): Version[] {
  let day = 1;
  const versions = [...kinds].map((kind, index) => ({
    id: `${index + 1}`,
    parent: index === 0 ? null : `${parents[index + 1] ?? index}`,
    timestamp: new Date(2020, 0, kind === 'd' ? ++day : day, 12).toISOString(),
    automatic: kind !== 'm',
    tags: kind === 't' ? ['sent'] : [],
    refs: [],
  }));
  return (versions as unknown as Version[]).toReversed();
}

const runs = (versions: Version[], standing: string[] = []) =>
  findRuns(versions, standing).map((run) => run.versions.map(({ id }) => id).join(''));

test('a run ends at a name, a tag, a new day, a fork and a version that must stand', () => {
  expect(runs(history('maaamaa'))).toEqual(['76', '432']);
  expect(runs(history('maataa'))).toEqual(['65', '32']);
  expect(runs(history('maadaa'))).toEqual(['654', '32']);
  expect(runs(history('maaaaam', { 7: 4 }))).toEqual(['65', '32']);
  expect(runs(history('maaaa'), ['3'])).toEqual(['54']);
});

test('each row leads to the next, whether a run is open or folded', () => {
  const versions = history('maaam');
  for (const [isOpen, length] of [[false, 3] as const, [true, 6] as const]) {
    const rows = timelineRows(versions, findRuns(versions, []), () => isOpen);
    expect(rows).toHaveLength(length);
    expect(rows.map(({ parent }) => parent)).toEqual([...rows.slice(1).map(({ id }) => id), null]);
  }
});

test('a join keeps its second parent, which no run hides', () => {
  const versions = history('maaam', { 5: 1 });
  Object.assign(versions[0] ?? {}, { joined: '3' });
  const rows = timelineRows(versions, findRuns(versions, []), () => false);
  expect(rows.map(({ id }) => id)).toContain('3');
  expect(layOut(rows, '5')[0]?.leaving).toBe(1);
});
