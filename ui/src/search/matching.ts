/** Finds again, in order to mark it, what the engine's search found. */

/** Like the engine, it takes any case, any kind of space, and quotes whether straight or curled. */
export function patternOf(query: string): RegExp {
  const source = query
    .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
    .replace(/['‘’]/g, "['‘’]")
    .replace(/["“”„]/g, '["“”„]')
    .replace(/\s+/g, '\\s+');
  return new RegExp(`(${source})`, 'iu');
}

/** Rising numbers in words: "Version 4", or "Versions 1–3, 7". */
export function versionsInWords(numbers: number[]): string {
  const runs: { first: number; last: number }[] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.last === number - 1) run.last = number;
    else runs.push({ first: number, last: number });
  }
  const listed = runs.map(({ first, last }) => (first === last ? `${first}` : `${first}–${last}`));
  return `${numbers.length === 1 ? 'Version' : 'Versions'} ${listed.join(', ')}`;
}
