import type { Job } from '../lib/job.svelte';
import { Query } from '../lib/query.svelte';
import type { Destination, NameSuggestion, Place } from '../shell';

/** Where something new is to go. It starts beside `near`, under a name that is free. */
export class Target {
  typed = $state<string>();
  folder = $state.raw<Place>();
  readonly #suggestion: Query<NameSuggestion>;

  constructor(
    private readonly nearby: () => Place,
    private readonly wish: () => string,
    private readonly extension: () => string = () => '',
  ) {
    this.#suggestion = new Query('Finding a name', (job) =>
      job.call('suggestName', { wished: this.#at(wish()), ending: this.ending }),
    );
  }

  get near() {
    return this.nearby();
  }

  get ending() {
    return this.extension() && `.${this.extension()}`;
  }

  get name() {
    return this.typed ?? this.#suggestion.value?.name ?? this.wish();
  }

  /** The archive that already has the name wished for. */
  get existing() {
    return this.#suggestion.value?.existing;
  }

  get isReady() {
    return !this.#suggestion.job;
  }

  get destination(): Destination {
    const name = this.name.trim();
    return this.#at(name.endsWith(this.ending) ? name : name + this.ending);
  }

  async settled() {
    await this.#suggestion.settled();
  }

  /** Whether nothing has the chosen name yet. */
  async isFree(job: Job) {
    const wished = this.#at(this.name.trim());
    return (await job.call('suggestName', { wished, ending: this.ending })).name === wished.name;
  }

  #at(name: string): Destination {
    return { place: (this.folder ?? this.near).id, beside: !this.folder, name };
  }
}
