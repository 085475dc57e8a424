/** Wraps `work` so that it never overlaps itself, and every call is answered by a run that began after it. */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let last: Promise<void> = Promise.resolve();
  let queued: Promise<void> | undefined;
  const begin = () => {
    queued = undefined;
    return work();
  };
  return () => (queued ??= last = last.then(begin, begin));
}
