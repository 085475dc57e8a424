import {
  asError,
  call,
  send,
  type Command,
  type EngineError,
  type Progress,
  type Reply,
  type Request,
} from '../shell';
import { toasts } from './toasts.svelte';

/** Work quicker than this shows no progress, which would only flicker. */
const SLOW_MS = 300;
const POLL_MS = 150;
const CANCELLED: EngineError = { code: 'cancelled', message: 'cancelled', path: null, hint: null };

let lastNumber = 0;

/** Work in the shell that can be followed and cancelled. It runs one command at a time. */
export class Job {
  /** Resolves to whether one was given. It is set at the start, since the sheet itself runs a job. */
  static askForPassword: ((path: string, wasWrong: boolean) => Promise<boolean>) | undefined;

  /** Work that the user did not ask for fails rather than ask. */
  mayAskForPassword = true;
  isSlow = $state(false);
  isCancelled = $state(false);
  progress = $state.raw<Progress>();
  secondsLeft = $state<number>();

  readonly #number = ++lastNumber;
  #isCalling = false;
  #phaseStart = { phase: '', done: 0, at: 0 };

  /** With `delayMs`, a job that is replaced at once, as while typing, never reaches the shell. */
  constructor(
    readonly label: string,
    private readonly delayMs = 0,
  ) {}

  /** Runs a command, and again with each password that the user gives where it needs one. */
  async call<C extends Command>(name: C, request: Request<C>): Promise<Reply<C>> {
    let refusedPath: string | null | undefined;
    for (;;) {
      try {
        return await this.#callOnce(name, request);
      } catch (thrown) {
        const { code, message, path } = asError(thrown);
        const needsPassword = code === 'encrypted' && message.includes('password') && !this.isCancelled;
        if (!needsPassword || !this.mayAskForPassword) throw thrown;
        if (!(await Job.askForPassword?.(path ?? '', path === refusedPath))) throw thrown;
        refusedPath = path;
      }
    }
  }

  async #callOnce<C extends Command>(name: C, request: Request<C>): Promise<Reply<C>> {
    await (this.delayMs > 0 && new Promise((resume) => setTimeout(resume, this.delayMs)));
    if (this.isCancelled) throw CANCELLED;
    const poll = async () => {
      this.isSlow = true;
      // Repeated, in case the first request overtook the command itself.
      if (this.isCancelled) void call('cancel', this.#number);
      this.#note(await call('progress', this.#number));
      if (this.#isCalling) timer = setTimeout(poll, POLL_MS);
    };
    let timer = setTimeout(poll, SLOW_MS);
    this.#isCalling = true;
    try {
      const answer = await send(name, request, this.#number);
      toasts.warn(answer.warnings);
      return answer.value;
    } finally {
      this.#isCalling = false;
      clearTimeout(timer);
    }
  }

  cancel() {
    this.isCancelled = true;
    if (this.#isCalling) void call('cancel', this.#number);
  }

  #note(progress: Progress | null) {
    if (!progress) return;
    const { phase, done, total } = (this.progress = progress);
    const at = performance.now();
    if (phase !== this.#phaseStart.phase || done < this.#phaseStart.done)
      this.#phaseStart = { phase, done, at };
    const [advance, seconds] = [done - this.#phaseStart.done, (at - this.#phaseStart.at) / 1000];
    const canTell = total > done && advance > 0 && seconds > 0.25;
    this.secondsLeft = canTell ? ((total - done) / advance) * seconds : undefined;
  }
}
