import { expect, test } from 'vitest';
import { patternOf, versionsInWords } from './matching';

test('a query is plain text, which matches typeset quotes and spaces', () => {
  expect('It Isn’t\u00a0(a+b).'.split(patternOf("isn't (a+b)"))).toEqual(['It ', 'Isn’t\u00a0(a+b)', '.']);
  expect(patternOf('a.c').test('abc')).toBe(false);
});

test('runs of versions are ranges', () => {
  expect([[4], [1, 2, 3, 7]].map(versionsInWords)).toEqual(['Version 4', 'Versions 1–3, 7']);
});
