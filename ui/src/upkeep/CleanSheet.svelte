<!-- Everything that takes bytes out of an archive for good. It shows its plan, and asks first. -->
<script lang="ts">
  import { THINNING } from '../archive/keeping.svelte';
  import type { Tab } from '../archive/tab.svelte';
  import BoxedList from '../components/BoxedList.svelte';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import Field from '../components/Field.svelte';
  import JobProgress from '../components/JobProgress.svelte';
  import Notice from '../components/Notice.svelte';
  import Option from '../components/Option.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { Job } from '../lib/job.svelte';
  import { Query, TYPING_MS } from '../lib/query.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { count, day, firstLine, named, size } from '../lib/words';
  import type { Cleaned, Cleanup } from '../shell';

  /** With `fixed`, the choice was made before the sheet opened. */
  const { tab, fixed, close }: { tab: Tab; fixed?: Cleanup } & SheetProps = $props();

  const CHOICES = [
    { action: 'gc', label: 'Remove unused data', hint: 'Every version stays.' },
    { action: 'byAge', label: 'Thin out old automatic versions', hint: THINNING },
    { action: 'keepLast', label: 'Remove old versions', hint: 'The newest and the tagged ones stay.' },
    {
      action: 'forget',
      label: 'Erase a file from all versions',
      hint: 'For a password or a video that was saved by mistake.',
    },
  ] as const;
  let action = $state<(typeof CHOICES)[number]['action']>('gc');
  let kept = $state<number | null>(10);
  let path = $state('');

  const cleanup = $derived.by((): Cleanup | undefined => {
    if (fixed) return fixed;
    if (action === 'keepLast') return kept && kept >= 1 ? { action, count: Math.floor(kept) } : undefined;
    if (action === 'forget') return path.trim() ? { action, path: path.trim() } : undefined;
    return { action };
  });
  const plan = new Query(
    'Planning',
    (job) => cleanup && job.call('clean', { archive: tab.id, cleanup, dryRun: true }),
    TYPING_MS,
  );

  const freed = ({ bytesBefore, bytesAfter }: Cleaned) => Math.max(0, bytesBefore - bytesAfter);
  const losesHistory = $derived(
    !!plan.value && plan.value.droppedVersions.length + plan.value.forgotten.length > 0,
  );
  const hasWork = $derived(!plan.job && !!plan.value && (losesHistory || freed(plan.value) > 0));
  const title = $derived(
    fixed?.action === 'forget'
      ? `Erase ${named([fixed.path])} from all versions?`
      : fixed
        ? 'Remove from history?'
        : 'Clean up',
  );

  async function run(job: Job) {
    if (!cleanup) return false;
    const request = { archive: tab.id, cleanup, dryRun: false };
    const cleaned = await tab.write(job, () => job.call('clean', request));
    tab.undo = undefined;
    toasts.show({
      tone: 'success',
      title: 'Cleaned up',
      detail: `${size(cleaned.bytesBefore)} → ${size(cleaned.bytesAfter)}`,
    });
  }
</script>

<Sheet
  {title}
  subtitle={tab.place.name}
  action={{
    label: cleanup?.action === 'forget' ? 'Erase' : 'Remove',
    doing: 'Cleaning up',
    danger: cleanup?.action !== 'gc',
    disabled: !hasWork,
    run,
  }}
  {close}
>
  {#if !fixed}
    <div class="stack" role="radiogroup" aria-label="What to remove">
      {#each CHOICES as choice (choice.action)}
        <Option
          group="cleanup"
          label={choice.label}
          hint={choice.hint}
          checked={action === choice.action}
          onchange={() => (action = choice.action)}
        />
      {/each}
    </div>
    {#if action === 'keepLast'}
      <Field label="Versions to keep"><input type="number" min="1" bind:value={kept} /></Field>
    {:else if action === 'forget'}
      <Field label="File or folder">
        <input type="text" placeholder="videos/holiday.mp4" spellcheck="false" bind:value={path} />
      </Field>
    {/if}
  {/if}
  {#if plan.job?.isSlow}
    <JobProgress job={plan.job} cancellable={false} />
  {:else if plan.error}
    <ErrorNotice error={plan.error} />
  {:else if plan.value}
    {@const { droppedVersions, forgotten, affectedVersions, related } = plan.value}
    <BoxedList label="Versions to remove" items={droppedVersions} maxRows={3}>
      {#snippet row(version)}
        <span class="figure muted">{version.number}</span>
        <bdi class="clip grow">{firstLine(version.message)}</bdi>
        <span class="figure muted small">{day(version.timestamp)}</span>
      {/snippet}
    </BoxedList>
    <BoxedList label="Files to erase" items={forgotten} maxRows={3}>
      {#snippet row(path)}<PathLabel {path} />{/snippet}
    </BoxedList>
    {#if related.length > 0}
      <Notice title="These stay, though they were copied or renamed to or from it">
        <BoxedList label="Related files" items={related} maxRows={3}>
          {#snippet row(other)}<PathLabel path={other} />{/snippet}
        </BoxedList>
        Erase each of them too, if you mean it.
      </Notice>
    {/if}
    {#if losesHistory}
      <Notice tone="caution" title="This cannot be undone">
        {forgotten.length > 0
          ? `It erases ${count(forgotten.length, 'path')} from ${count(affectedVersions, 'version')}`
          : `It removes ${count(droppedVersions.length, 'version')}`}, and frees about {size(
          freed(plan.value),
        )}.
        {forgotten.length > 0 && tab.link ? 'A copy in your folder stays, and is no longer saved.' : ''}
      </Notice>
    {:else}
      <Notice>
        {freed(plan.value) > 0
          ? `This frees about ${size(freed(plan.value))}.`
          : 'There is nothing to remove.'}
      </Notice>
    {/if}
  {/if}
</Sheet>
