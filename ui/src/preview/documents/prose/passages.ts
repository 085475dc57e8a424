/** What the views need to know of paragraphs, tables and pictures. */

import type { Passage, Piece } from '../../../shell';
import { changedIndices, isChanged } from '../folding';

export function textOf({ body }: Passage): string {
  if (body.kind === 'paragraph') return body.pieces.map((piece) => piece.text).join('');
  if (body.kind === 'picture') return body.description;
  return body.rows.flatMap((row) => row.cells.flatMap((cell) => cell.passages.map(textOf))).join(' ');
}

export const isHeading = (passage: Passage | undefined) =>
  passage?.body.kind === 'paragraph' && passage.body.role === 'heading';

/** In pixels, roughly. */
export function heightOf(passage: Passage): number {
  const { body } = passage;
  if (body.kind === 'table') return body.rows.length * 32;
  return body.kind === 'picture' ? 200 : 10 + 23 * Math.ceil(textOf(passage).length / 75);
}

/** The changes, their neighbours, and the heading that each stands under. */
export function aroundChanges(passages: Passage[]): Set<number> {
  const wanted = new Set<number>();
  let heading: number | undefined;
  passages.forEach((passage, index) => {
    if (isHeading(passage)) heading = index;
    if (!isChanged(passage)) return;
    wanted.add(index).add(heading ?? index);
    if (index > 0 && index !== heading && passages[index - 1]?.body.kind === 'paragraph')
      wanted.add(index - 1);
    const next = passages[index + 1];
    if (next?.body.kind === 'paragraph' && !isHeading(next)) wanted.add(index + 1);
  });
  return wanted;
}

/** Where each change starts. Passages that came, went or moved together are one change. */
export function startsOfChanges(passages: Passage[]): number[] {
  return changedIndices(passages).filter((index) => {
    const [before, passage] = [passages[index - 1], passages[index]];
    return (
      passage?.mark === 'edited' ||
      before?.mark !== passage?.mark ||
      before?.moveNumber !== passage?.moveNumber
    );
  });
}

/** A piece, or the part of one that a search found or that refers to a note. */
export interface Run extends Piece {
  isFound: boolean;
  isNote: boolean;
}

export function runsOf(pieces: Piece[], pattern: RegExp | undefined): Run[] {
  const text = pieces.map((piece) => piece.text).join('');
  const matches = pattern ? [...text.matchAll(new RegExp(pattern, 'giu'))] : [];
  const edges = matches.flatMap((match) => [match.index, match.index + match[0].length]);
  const runs: Run[] = [];
  let [at, edge] = [0, 0];
  for (const piece of pieces) {
    const end = at + piece.text.length;
    while (at < end) {
      while ((edges[edge] ?? Infinity) <= at) edge++;
      const next = Math.min(end, edges[edge] ?? end);
      const parts = text.slice(at, next).split(/\[\^(\w+)\]/);
      parts.forEach((part, index) => {
        if (part) runs.push({ ...piece, text: part, isFound: edge % 2 === 1, isNote: index % 2 === 1 });
      });
      at = next;
    }
  }
  return runs;
}
