import { expect, test } from 'vitest';
import { changesInWords, day, listed, permissions, sentenceAbout, size, timeLeft } from './words';

test('sizes keep at most three figures', () => {
  expect([0, 1, 999, 1000, 9_140_000, 22_400_000, 999_600].map(size)).toEqual([
    '0 bytes',
    '1 byte',
    '999 bytes',
    '1 KB',
    '9.1 MB',
    '22 MB',
    '1 MB',
  ]);
});

test('days are counted from midnight, and a missing time is no date', () => {
  const now = new Date(2024, 2, 10, 0, 5);
  expect(day(new Date(2024, 2, 10, 0, 1).getTime(), now)).toBe('Today');
  expect(day(new Date(2024, 2, 9, 23, 59).getTime(), now)).toBe('Yesterday');
  expect(day('1970-01-01T00:00:00.000Z', now)).toBe('Undated');
  expect(day('nonsense', now)).toBe('Undated');
});

test('time left is rounded to one unit', () => {
  expect([0.2, 58, 7200].map(timeLeft)).toEqual(['1 second left', '1 minute left', '2 hours left']);
});

test('only the kinds of change that occur are named', () => {
  expect(changesInWords({ added: 1200, modified: 0, deleted: 2, renamed: 0 })).toBe('1,200 added, 2 deleted');
});

test('permissions read as in ls', () => {
  expect(permissions(0o754)).toBe('rwxr-xr--');
});

test('a comma inside braces belongs to its pattern', () => {
  expect(listed(' *.{png,jpg}, build ,, ')).toEqual(['*.{png,jpg}', 'build']);
});

test('an error reads as a sentence about its path', () => {
  expect(sentenceAbout('a.jcf', 'is cut short')).toBe('a.jcf is cut short.');
  expect(sentenceAbout('a.jcf', 'the disk is full.')).toBe('a.jcf: the disk is full.');
});
