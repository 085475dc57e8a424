<!-- Asks what is to become of files that were brought to an open archive. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { offersFor, type Offer } from '../app/drops';
  import { receive } from '../app/receive';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import Field from '../components/Field.svelte';
  import Notice from '../components/Notice.svelte';
  import Option from '../components/Option.svelte';
  import Secrets from '../components/Secrets.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { Job } from '../lib/job.svelte';
  import { Query } from '../lib/query.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { changesInWords, named } from '../lib/words';
  import type { Place } from '../shell';
  import { announce } from './announce';
  import type { Tab } from '../archive/tab.svelte';

  interface Props extends SheetProps {
    tab: Tab;
    sources: Place[];
    first?: Offer;
    /** The folder in the archive that added files go to. */
    under?: string;
  }

  const { tab, sources, first, under, close }: Props = $props();
  const offers = $derived(offersFor(sources, tab));
  let offer = $state(untrack(() => first ?? offers[0] ?? 'new'));
  let message = $state('');

  const WORDS = $derived<Record<Offer, [label: string, hint: string, button: string]>>({
    open: ['Open it', `${tab.place.name} stays open beside it.`, 'Open'],
    version: ['Save as the next version', 'The new version holds this and nothing else.', 'Save version'],
    add: [
      `Add into ${under ? `“${under}”` : 'the archive'}`,
      'The new version holds this as well as what is there.',
      'Add',
    ],
    new: ['Make a new archive', `${tab.place.name} is left as it is.`, 'Continue'],
  });

  const saving = (dryRun: boolean, message = '') => ({
    archive: tab.id,
    from: sources[0]?.id ?? null,
    message,
    ticks: null,
    dryRun,
  });
  const plan = new Query('Comparing', (job) =>
    offer === 'version' ? job.call('commit', saving(true)) : undefined,
  );

  async function run(job: Job) {
    if (offer === 'open' || offer === 'new') return receive(sources);
    // Secrets are named before they are written, however early Enter came.
    if (plan.job && (await plan.settled())?.secrets.length) return false;
    const edit = { action: 'add', sources: sources.map(({ id }) => id), under: under ?? null } as const;
    const saved = await tab.write(job, () =>
      offer === 'add'
        ? job.call('edit', { archive: tab.id, edit, message })
        : job.call('commit', saving(false, message)),
    );
    announce(tab, saved);
  }
</script>

<Sheet
  title="What should happen to {named(sources.map(({ name }) => name))}?"
  subtitle={tab.place.name}
  action={{ label: WORDS[offer][2], doing: 'Saving', run }}
  {close}
>
  <div class="stack" role="radiogroup" aria-label="What should happen">
    {#each offers as choice (choice)}
      <Option
        group="offer"
        label={WORDS[choice][0]}
        hint={WORDS[choice][1]}
        checked={offer === choice}
        onchange={() => (offer = choice)}
      />
    {/each}
  </div>
  {#if offer === 'version' || offer === 'add'}
    <Field label="Message"><input type="text" placeholder="Optional" bind:value={message} /></Field>
  {/if}
  {#if plan.error}
    <ErrorNotice error={plan.error} />
  {:else if plan.value}
    <Notice>Against the newest version: {changesInWords(plan.value.counts) || 'no changes'}.</Notice>
    <Secrets secrets={plan.value.secrets} advice="Whoever gets the archive can read them." />
  {/if}
</Sheet>
