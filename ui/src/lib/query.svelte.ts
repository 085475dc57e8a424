import { asError, type EngineError } from '../shell';
import { Job } from './job.svelte';

/** How long to wait for the next keystroke before asking the shell. */
export const TYPING_MS = 150;

/**
 * An answer from the shell that is asked for again whenever the state that `ask` reads changes.
 * The last answer stays on show meanwhile. Make one while a component is being set up.
 */
export class Query<T> {
  value = $state.raw<T>();
  error = $state.raw<EngineError>();
  /** Set while an answer is awaited. */
  job = $state.raw<Job>();

  #attempt = $state(0);
  #pending: Promise<void> | undefined;

  constructor(label: string, ask: (job: Job) => Promise<T> | undefined, delayMs = 0) {
    $effect(() => {
      void this.#attempt;
      const job = new Job(label, delayMs);
      let isCurrent = true;
      const finish = (value?: T, error?: EngineError) => {
        if (isCurrent)
          [this.value, this.error, this.job, this.#pending] = [value, error, undefined, undefined];
      };
      const answer = ask(job);
      if (!answer) return finish();
      this.job = job;
      this.#pending = answer.then(finish, (thrown) => finish(undefined, asError(thrown)));
      return () => {
        isCurrent = false;
        this.#pending = undefined;
        job.cancel();
      };
    });
  }

  /** The answer to the question as it stands now. */
  async settled(): Promise<T | undefined> {
    while (this.#pending) await this.#pending;
    return this.value;
  }

  retry = () => {
    this.#attempt += 1;
  };
}
