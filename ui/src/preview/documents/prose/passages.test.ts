import { expect, test } from 'vitest';
import { patternOf } from '../../../search/matching';
import { runsOf } from './passages';

test('a match is marked across a change of emphasis, and a note’s number stands apart', () => {
  const piece = (text: string, bold: boolean) => ({
    text,
    bold,
    italic: false,
    link: null,
    mark: 'same' as const,
  });
  const runs = runsOf([piece('A grey ', false), piece('heron waits.[^12]', true)], patternOf('GREY heron'));
  expect(runs.map(({ text, bold, isFound, isNote }) => [text, bold, isFound, isNote])).toEqual([
    ['A ', false, false, false],
    ['grey ', false, true, false],
    ['heron', true, true, false],
    [' waits.', true, false, false],
    ['12', true, false, true],
  ]);
});
