/** Where the rows and columns of a grid are drawn, and what they are called. */

import type { Grid, GridLine } from '../../../shell';
import { fold, type Stretch } from '../folding';

export const ROW_HEIGHT = 26;
/** A sheet with fewer rows is shown whole. */
const FOLDED_FROM = 24;
const CONTEXT_ROWS = 2;

export function columnName(line: GridLine | undefined): string {
  let name = '';
  for (let rest = (line?.new ?? line?.old ?? -1) + 1; rest > 0; rest = Math.floor((rest - 1) / 26))
    name = String.fromCharCode(65 + ((rest - 1) % 26)) + name;
  return name;
}

export const rowName = (line: GridLine | undefined) => (line ? String((line.new ?? line.old ?? 0) + 1) : '');

/** The left edge of each column, and then the right edge of the last. */
export function edgesOf({ widths }: Grid): number[] {
  const edges = [0];
  for (const characters of widths)
    edges.push((edges.at(-1) ?? 0) + Math.min(280, Math.max(56, 14 + characters * 7.4)));
  return edges.map(Math.round);
}

/** From the top down: the position of a row, or a fold. The first row stays, since it has the headings. */
export function linesOf(grid: Grid, opened: ReadonlySet<number>): (number | Stretch)[] {
  const wanted = new Set([0]);
  for (const { row } of grid.changes)
    for (let at = row - CONTEXT_ROWS; at <= row + CONTEXT_ROWS; at++) wanted.add(at);
  const hasNewColumns = grid.columns.some(({ mark }) => mark === 'added' || mark === 'removed');
  const showsAll = grid.changes.length === 0 || grid.rowCount < FOLDED_FROM;
  const isWanted = (row: number) => showsAll || wanted.has(row) || (hasNewColumns && row < FOLDED_FROM / 2);
  const lines: (number | Stretch)[] = [];
  for (const stretch of fold(grid.rowCount, isWanted, opened)) {
    if (stretch.isFolded) lines.push(stretch);
    else for (let row = stretch.start; row < stretch.end; row++) lines.push(row);
  }
  return lines;
}
