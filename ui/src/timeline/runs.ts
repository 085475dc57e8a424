/** Folds runs of automatic versions into single rows of the timeline. */

import type { Version } from '../shell';

/** Automatic versions of one day that follow each other, newest first. */
export interface Run {
  versions: Version[];
  newest: Version;
  oldest: Version;
  /** The id of the version that the run starts from. */
  start: string;
}

/** `id`, `parent` and `joined` are the row's place on the rails. A run's own row stands for its newest version. */
export interface Row {
  id: string;
  parent: string | null;
  joined?: string | null;
  version: Version;
  run?: Run;
  isOpen?: boolean;
  isInRun?: boolean;
}

export const dateOf = (version: Version) => new Date(version.timestamp).toDateString();

/** `standing` names the versions that keep their own rows though they are automatic. */
export function findRuns(newestFirst: Version[], standing: Iterable<string>): Run[] {
  const stands = new Set(standing);
  const followed = new Set<string>();
  const groups: Version[][] = [];
  let above: Version | undefined;
  for (const version of newestFirst) {
    const { id, parent, joined, automatic, tags, refs } = version;
    if (joined) stands.add(id).add(joined);
    // A fork, where a second line of work starts.
    if (parent !== null && followed.has(parent)) stands.add(parent);
    if (parent !== null) followed.add(parent);
    const folds = automatic && parent !== null && tags.length + refs.length === 0 && !stands.has(id);
    const goesOn = above?.parent === id && dateOf(above) === dateOf(version);
    if (folds && goesOn) groups.at(-1)?.push(version);
    else if (folds) groups.push([version]);
    above = folds ? version : undefined;
  }
  return groups.flatMap((versions) => {
    const [newest, oldest] = [versions[0], versions.at(-1)];
    return newest && oldest?.parent && newest !== oldest
      ? [{ versions, newest, oldest, start: oldest.parent }]
      : [];
  });
}

export function timelineRows(newestFirst: Version[], runs: Run[], isOpen: (run: Run) => boolean): Row[] {
  const runOf = new Map(runs.flatMap((run) => run.versions.map((version) => [version, run] as const)));
  const opened = new Set(runs.filter(isOpen));
  return newestFirst.flatMap((version): Row[] => {
    const { id, parent, joined } = version;
    const run = runOf.get(version);
    if (!run) return [{ id, parent, joined, version }];
    if (!opened.has(run)) return version === run.newest ? [{ id, parent: run.start, version, run }] : [];
    if (version !== run.newest) return [{ id, parent, version, isInRun: true }];
    const inner = `${id} in its run`;
    return [
      { id, parent: inner, version, run, isOpen: true },
      { id: inner, parent, version, isInRun: true },
    ];
  });
}
