import { call, type Choices, type Format, type FormatFacts, type Start } from '../shell';
import { toasts } from './toasts.svelte';

/** What the shell told the page at the start, and the choices made since. */
class Setup {
  #start = $state.raw<Start>();

  adopt(start: Start) {
    this.#start = start;
  }

  get #known(): Start {
    if (!this.#start) throw new Error('the shell has not answered yet');
    return this.#start;
  }

  get release() {
    return this.#known.release;
  }

  get dragsOut() {
    return this.#known.dragsOut;
  }

  get shortcuts() {
    return this.#known.shortcuts;
  }

  get choices() {
    return this.#known.choices;
  }

  facts(format: Format): FormatFacts {
    const facts = this.#known.formats.find((known) => known.format === format);
    if (!facts) throw new Error(`the shell knows no format ${format}`);
    return facts;
  }

  /** Changes choices without storing them, as during a drag. */
  try(change: Partial<Choices>) {
    this.#start = { ...this.#known, choices: { ...this.choices, ...change } };
  }

  async choose(change: Partial<Choices> = {}) {
    this.try(change);
    await toasts.attempt('The setting was not stored', () => call('choose', this.choices));
  }
}

export const setup = new Setup();
