import { expect, test } from 'vitest';
import type { Hunk } from '../shell';
import { wordChanges } from './word-changes';

function marked(old: string, now: string, hunk: Hunk) {
  return wordChanges(old, now, [hunk]).map(({ fromA, toA, fromB, toB }) => [
    old.slice(fromA, toA),
    now.slice(fromB, toB),
  ]);
}

test('whole words are marked, after emoji too', () => {
  expect(marked('same\n🙂 a cart here\n', 'same\n🙂 a chart here\n', { old: [1, 2], new: [1, 2] })).toEqual([
    ['cart', 'chart'],
  ]);
});

test('text without spaces is marked by character', () => {
  expect(marked('今日は晴れ', '今日は雨れ', { old: [0, 1], new: [0, 1] })).toEqual([['晴', '雨']]);
});

test('added lines are one change', () => {
  expect(marked('a\n', 'a\nb\nc', { old: [1, 1], new: [1, 3] })).toEqual([['', 'b\nc']]);
});
