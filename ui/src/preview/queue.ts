let askedFor: Promise<unknown> = Promise.resolve();

/** Until this is over, no queue starts another piece of work. */
export function beforeQueuedWork<T>(work: Promise<T>): Promise<T> {
  askedFor = work.then(
    () => undefined,
    () => undefined,
  );
  return work;
}

/** Work that is nice to have, done one piece at a time, so that it never crowds out what was asked for. */
export class Queue {
  #last: Promise<unknown> = Promise.resolve();

  /** Gives a way to withdraw the work, which from then on is told by its signal. A failure is dropped. */
  add(work: (signal: AbortSignal) => Promise<unknown>): () => void {
    const controller = new AbortController();
    const { signal } = controller;
    this.#last = this.#last
      .then(() => askedFor)
      .then(() => signal.aborted || work(signal))
      .catch(() => undefined);
    return () => controller.abort();
  }
}
