/** Lays a forked history out on parallel rails. */

export interface Rails {
  lane: number;
  /** Rails that come down from newer versions and end at this one. */
  arriving: number[];
  /** Rails that pass this version by. */
  passing: number[];
  hasParent: boolean;
}

/** The head's line of descent keeps the first lane. */
export function layOut(newestFirst: { id: string; parent: string | null }[], head: string | null): Rails[] {
  const known = new Set(newestFirst.map(({ id }) => id));
  // For each lane, the version that it is on its way down to.
  const awaited: (string | undefined)[] = [];
  return newestFirst.map(({ id, parent }) => {
    const lanes = [...awaited.keys()].filter((lane) => awaited[lane] !== undefined);
    const arriving = lanes.filter((lane) => awaited[lane] === id);
    let lane = id === head ? 0 : arriving[0];
    if (lane === undefined) for (lane = 1; awaited[lane] !== undefined;) lane++;

    const hasParent = parent !== null && known.has(parent);
    for (const ended of arriving) awaited[ended] = undefined;
    awaited[lane] = hasParent ? parent : undefined;
    return { lane, arriving, passing: lanes.filter((other) => !arriving.includes(other)), hasParent };
  });
}
