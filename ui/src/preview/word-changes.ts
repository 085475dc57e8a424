/** Refines the shell's comparison of lines to the words that differ. */

import { Change, diff } from '@codemirror/merge';
import type { Hunk } from '../shell';

/** Beyond these, lines are marked whole, so that a huge change cannot freeze the window. */
const HUNK_CHARACTERS = 20_000;
const TOTAL_CHARACTERS = 200_000;
/** Scripts that are written without spaces are compared a character at a time. */
const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{M}\p{N}_]+|[^]/gu;

export function wordChanges(old: string, now: string, hunks: Hunk[]): Change[] {
  const [oldStart, newStart] = [lineStarts(old), lineStarts(now)];
  let budget = TOTAL_CHARACTERS;
  return hunks.flatMap((hunk) => {
    const [fromA, toA] = [oldStart(hunk.old[0]), oldStart(hunk.old[1])];
    const [fromB, toB] = [newStart(hunk.new[0]), newStart(hunk.new[1])];
    const length = toA - fromA + toB - fromB;
    if (fromA === toA || fromB === toB || length > Math.min(HUNK_CHARACTERS, budget)) {
      return new Change(fromA, toA, fromB, toB);
    }
    budget -= length;

    // Each word becomes one character, so that the library's diff of characters is a diff of words.
    const codes = new Map<string, string>();
    const [a, b] = [encode(old, fromA, toA, codes), encode(now, fromB, toB, codes)];
    return diff(a.text, b.text, { scanLimit: 2000 }).map(
      (change) => new Change(a.at(change.fromA), a.at(change.toA), b.at(change.fromB), b.at(change.toB)),
    );
  });
}

function lineStarts(text: string) {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), (end) => end.index + 1)];
  return (line: number) => starts[line] ?? text.length;
}

function encode(text: string, from: number, to: number, codes: Map<string, string>) {
  const words = [...text.slice(from, to).matchAll(WORD)];
  for (const [word] of words) if (!codes.has(word)) codes.set(word, String.fromCharCode(0x100 + codes.size));
  return {
    text: words.map(([word]) => codes.get(word)).join(''),
    at: (word: number) => from + (words[word]?.index ?? to - from),
  };
}
