import { expect, test } from 'vitest';
import { fold } from './folding';

const folded = (pattern: string, opened: number[] = []) =>
  fold(pattern.length, (index) => pattern[index] === 'x', new Set(opened))
    .map(({ start, end, isFolded }) => (isFolded ? `(${end - start})` : pattern.slice(start, end)))
    .join('');

test('what is not wanted is folded, unless it is a single item or was opened', () => {
  expect(folded('...xx.x....')).toBe('(3)xx.x(4)');
  expect(folded('...xx.x....', [7])).toBe('(3)xx.x....');
  expect(folded('')).toBe('');
});
