import { tabs } from '../archive/tabs.svelte';
import { isBundle } from '../lib/formats';
import type { Job } from '../lib/job.svelte';
import { Query, TYPING_MS } from '../lib/query.svelte';
import { setup } from '../lib/setup.svelte';
import { toasts } from '../lib/toasts.svelte';
import { count, size } from '../lib/words';
import { PasswordForm } from '../password/new-password.svelte';
import type { Filter, Format, Made, Output, Place, Written } from '../shell';
import { Target } from './target.svelte';

/** Plans or writes an archive. It gives nothing while something that it needs is missing. */
type Write = (job: Job, output: Output, dryRun: boolean) => Promise<Made<Written>> | undefined;

/** The choices for an archive that is about to be written, with the plan that follows from them. */
export class OutputForm {
  format = $state<Format>('jcf');
  filter = $state<Filter>({ all: false, include: [], exclude: [] });
  options = $state({ normalize: false, compact: false, checksum: false, wrap: false });
  force = $state(false);
  wantsPassword = $state(false);
  readonly password = new PasswordForm();
  readonly target: Target;
  readonly plan: Query<Made<Written>>;

  constructor(
    near: () => Place,
    wish: (format: Format) => string,
    private readonly write: Write,
  ) {
    this.target = new Target(
      near,
      () => wish(this.format),
      () => (this.hasPassword ? 'jcf.age' : setup.facts(this.format).extension),
    );
    this.plan = new Query('Looking at the files', (job) => write(job, this.#output, true), TYPING_MS);
  }

  get hasPassword() {
    return this.wantsPassword && this.format === 'jcf';
  }

  get isComplete() {
    return this.target.name.trim() !== '' && (!this.hasPassword || this.password.isReady);
  }

  /** Without the password, so that typing it does not have the plan made again. */
  get #output(): Output {
    const { format, options } = this;
    return {
      to: this.target.destination,
      filter: $state.snapshot(this.filter),
      options: {
        normalize: options.normalize && isBundle(format),
        compact: options.compact && format === 'jcf',
        checksum: options.checksum && format === 'jcf',
        wrap: options.wrap && format === 'ultra',
      },
      force: this.force,
      password: null,
    };
  }

  /** Writes and opens the archive. `false` if there is a warning that the user has yet to see. */
  async submit(job: Job, { warnsOfLosses }: { warnsOfLosses: boolean }): Promise<boolean> {
    await this.target.settled();
    if (this.plan.job && (warnsOfLosses || isBundle(this.format))) {
      const plan = (await this.plan.settled())?.report;
      if (!plan || plan.secrets.length > 0 || (warnsOfLosses && plan.losses.length > 0)) return false;
    }
    this.plan.job?.cancel();
    const output = { ...this.#output, password: this.hasPassword ? this.password.value : null };
    const made = await this.write(job, output, false)?.catch((thrown) => {
      this.plan.retry();
      throw thrown;
    });
    if (!made?.place) return false;
    tabs.open(made.place);
    const { bytes, archiveBytes, format, tokens } = made.report;
    const note =
      { snug: ', with the contents in the store', ultra: ', without the contents' }[format as string] ?? '';
    toasts.show({
      tone: 'success',
      title: `Made ${made.place.name}`,
      detail: `${size(bytes)} → ${size(archiveBytes)}${tokens ? `, ${count(tokens.bundled, 'token')}` : note}`,
    });
    return true;
  }
}
