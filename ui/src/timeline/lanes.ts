/** Lays a forked history out on parallel rails. */

export interface Rails {
  lane: number;
  /** Rails that come down from newer versions and end at this one. */
  arriving: number[];
  /** Rails that pass this version by. */
  passing: number[];
  hasParent: boolean;
  /** The rail that leaves for the second parent, of a version that joins two. */
  leaving?: number;
}

interface Stop {
  id: string;
  parent: string | null;
  joined?: string | null;
}

/** The head's line of descent keeps the first lane. */
export function layOut(newestFirst: Stop[], head: string | null): Rails[] {
  const known = new Set(newestFirst.map(({ id }) => id));
  // For each lane, the version that it is on its way down to.
  const awaited: (string | undefined)[] = [];
  const freeLane = (besides?: number) => {
    let lane = 1;
    while (awaited[lane] !== undefined || lane === besides) lane++;
    return lane;
  };
  return newestFirst.map(({ id, parent, joined }) => {
    const lanes = [...awaited.keys()].filter((lane) => awaited[lane] !== undefined);
    const arriving = lanes.filter((lane) => awaited[lane] === id);
    const lane = id === head ? 0 : (arriving[0] ?? freeLane());

    const hasParent = parent !== null && known.has(parent);
    for (const ended of arriving) awaited[ended] = undefined;
    awaited[lane] = hasParent ? parent : undefined;
    const rails = { lane, arriving, passing: lanes.filter((other) => !arriving.includes(other)), hasParent };
    if (!joined || !known.has(joined)) return rails;
    const leaving = awaited.includes(joined) ? awaited.indexOf(joined) : freeLane(lane);
    awaited[leaving] = joined;
    return { ...rails, leaving };
  });
}
