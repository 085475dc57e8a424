<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import Notice from '../components/Notice.svelte';
  import Option from '../components/Option.svelte';
  import Sheet from '../components/Sheet.svelte';
  import SkippedList from '../components/SkippedList.svelte';
  import { showFolder } from '../lib/desktop';
  import type { Job } from '../lib/job.svelte';
  import { Query, TYPING_MS } from '../lib/query.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { count, named } from '../lib/words';
  import { asError, type Extracted, type Version } from '../shell';
  import PlanSummary from '../saving/PlanSummary.svelte';
  import { Target } from '../saving/target.svelte';
  import TargetFields from '../saving/TargetFields.svelte';

  const {
    tab,
    version,
    paths,
    close,
  }: { tab: Tab; version: Version | undefined; paths: string[] } & SheetProps = $props();

  const target = new Target(
    () => tab.place,
    () =>
      version && version.id !== tab.head?.id
        ? `${tab.place.stem} (version ${version.number})`
        : tab.place.stem,
  );
  let force = $state(false);
  let partial = $state(false);
  let metDamage = $state(false);
  let incomplete = $state.raw<Extracted>();

  const request = () => ({
    archive: tab.id,
    at: version?.id ?? null,
    paths,
    to: target.destination,
    partial,
  });
  const plan = new Query(
    'Looking at the files',
    (job) => job.call('extract', { ...request(), force: false, dryRun: true }),
    TYPING_MS,
  );
  const replaced = $derived(plan.value?.report.replaced ?? []);
  const isDamage = (code: string | undefined) => code === 'missingContents' || code === 'damaged';

  async function run(job: Job) {
    await target.settled();
    const extracting = tab.write(job, () => job.call('extract', { ...request(), force, dryRun: false }));
    const { report, place } = await extracting.catch((thrown) => {
      metDamage ||= isDamage(asError(thrown).code);
      throw thrown;
    });
    if (report.failed.length > 0) {
      incomplete = report;
      return false;
    }
    toasts.show({
      tone: 'success',
      title: `Extracted ${count(report.files, 'file')}`,
      detail: `To ${place?.path}${report.linked ? ', which is now the linked folder' : ''}`,
      actions: place ? [{ label: 'Show', run: () => showFolder(place) }] : [],
    });
  }
</script>

<Sheet
  title="Extract {paths.length > 0 ? named(paths) : version ? `version ${version.number}` : tab.place.name}"
  subtitle={paths.length > 0 && version ? `From version ${version.number}` : undefined}
  action={incomplete
    ? undefined
    : { label: 'Extract', doing: 'Extracting', run, disabled: replaced.length > 0 && !force }}
  {close}
>
  {#if incomplete}
    <Notice tone="danger" title="The folder is incomplete">
      {count(incomplete.files, 'file')} came out, but {count(incomplete.failed.length, 'file')} could not.
    </Notice>
    <SkippedList label="Not extracted" items={incomplete.failed} />
  {:else}
    <TargetFields {target} label="Into a folder named" />
    {#if plan.error}<ErrorNotice error={plan.error} />{/if}
    {#if replaced.length > 0}
      <Notice tone="caution">
        {replaced.length === 1 ? `${named(replaced)} is` : `${count(replaced.length, 'file')} are`} already there.
        {#snippet actions()}<Option label="Replace" bind:checked={force} />{/snippet}
      </Notice>
    {/if}
    {#if partial || metDamage || isDamage(plan.error?.code)}
      <Option
        label="Extract what can be read"
        hint="The files that cannot are named afterwards."
        bind:checked={partial}
      />
    {/if}
  {/if}
  {#snippet aside()}{#if !incomplete}<PlanSummary job={plan.job} found={plan.value?.report} />{/if}{/snippet}
</Sheet>
