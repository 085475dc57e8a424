<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import BoxedList from '../components/BoxedList.svelte';
  import Button from '../components/Button.svelte';
  import ChangeMark from '../components/ChangeMark.svelte';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import JobProgress from '../components/JobProgress.svelte';
  import Notice from '../components/Notice.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import Sheet from '../components/Sheet.svelte';
  import SkippedList from '../components/SkippedList.svelte';
  import type { Job } from '../lib/job.svelte';
  import { Query } from '../lib/query.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { changesInWords, count, named, nameOf } from '../lib/words';
  import { RESTORE_WORDS } from '../restoring/restoring';
  import type { Combination, Place } from '../shell';
  import { announceCombining, arrivals } from './combining';

  interface Props extends SheetProps {
    tab: Tab;
    /** Without one, the second copy. */
    other?: Place;
    /** What else could be done with a copy that was dropped. */
    otherwise?: () => unknown;
  }

  const { tab, other, otherwise, close }: Props = $props();

  const request = (dryRun: boolean) => ({ archive: tab.id, other: other?.id ?? null, dryRun });
  const plan = new Query('Comparing the copies', (job) => job.call('combine', request(true)));

  const bothChanged = ({ keptTwice, merged, undeleted }: Combination['report']) => [
    ...keptTwice.map(({ path, copy }) => ({ path, detail: `also kept as ${nameOf(copy)}` })),
    ...merged.map((path) => ({ path, detail: 'gets both sides’ edits' })),
    ...undeleted.map((path) => ({ path, detail: 'deleted on one side, so the edit stays' })),
  ];

  async function run(job: Job) {
    announceCombining(tab, await tab.write(job, () => job.call('combine', request(false))));
  }

  function chooseOtherwise() {
    otherwise?.();
    close();
  }
</script>

<Sheet
  title="Combine with {other ? `“${other.name}”` : 'the second copy'}"
  subtitle="Into {tab.place.name}. The other copy is left as it is."
  action={{ label: 'Combine', doing: 'Combining', run, disabled: !plan.value }}
  {close}
>
  {#if plan.job?.isSlow}
    <JobProgress job={plan.job} cancellable={false} />
  {:else if plan.error}
    <ErrorNotice error={plan.error} />
  {:else if plan.value}
    {@const { report, counts } = plan.value}
    {@const both = bothChanged(report)}
    <p>
      {arrivals(report)
        ? `This brings in ${arrivals(report)}.`
        : 'It has no version that this archive lacks.'}
      {#if report.joins}Both have gone on, so a new version joins them.{/if}
      {#if report.unsaved > 0}Your unsaved changes are saved first.{/if}
    </p>
    {#if report.changes.length > 0}
      <div class="stack">
        <h3>
          {report.folder ? 'In your folder' : 'In the newest version'}: {changesInWords(
            counts,
            RESTORE_WORDS,
          )}
        </h3>
        <BoxedList label="What will change" items={report.changes} maxRows={4}>
          {#snippet row(change)}
            <ChangeMark kind={change.kind} /><PathLabel path={change.path} from={change.old?.path} />
          {/snippet}
        </BoxedList>
      </div>
    {/if}
    {#if both.length > 0}
      <div class="stack">
        <h3>Changed on both sides</h3>
        <SkippedList label="Changed on both sides" items={both} />
      </div>
    {/if}
    {#if report.leftOutVersions > 0 || report.leftOutFiles.length > 0}
      <Notice title="What was removed here stays out">
        {#if report.leftOutVersions > 0}<p>{count(report.leftOutVersions, 'thinned version')}</p>{/if}
        {#if report.leftOutFiles.length > 0}<p>Forgotten: {named(report.leftOutFiles)}</p>{/if}
      </Notice>
    {/if}
  {/if}
  {#snippet aside()}
    {#if otherwise}<Button onclick={chooseOtherwise}>Something else…</Button>{/if}
  {/snippet}
</Sheet>
