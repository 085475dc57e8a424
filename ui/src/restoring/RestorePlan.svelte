<script lang="ts">
  import BoxedList from '../components/BoxedList.svelte';
  import ChangeMark from '../components/ChangeMark.svelte';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import JobProgress from '../components/JobProgress.svelte';
  import Notice from '../components/Notice.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import SkippedList from '../components/SkippedList.svelte';
  import type { Query } from '../lib/query.svelte';
  import { changesInWords, count, number, total } from '../lib/words';
  import type { Restoration } from '../shell';
  import { RESTORE_WORDS, someOf } from './restoring';

  const { plan }: { plan: Query<Restoration> } = $props();
</script>

{#if plan.job?.isSlow}
  <JobProgress job={plan.job} cancellable={false} />
{:else if plan.error}
  <ErrorNotice error={plan.error} />
{:else if plan.value}
  {@const { counts, firstChanges, unsaved, savedAs, skipped, uncovered } = plan.value}
  <div class="stack">
    <h3>{changesInWords(counts, RESTORE_WORDS) || 'Nothing would change: it is already like this.'}</h3>
    <BoxedList label="What will change" items={firstChanges} maxRows={5}>
      {#snippet row(change)}<ChangeMark kind={change.kind} /><PathLabel
          path={change.path}
          from={change.old?.path}
        />{/snippet}
    </BoxedList>
    {#if firstChanges.length < total(counts)}<p class="muted small">
        The first {number(firstChanges.length)} are listed.
      </p>{/if}
  </div>
  {#if unsaved > 0}
    <Notice tone="success">
      Your {count(unsaved, 'unsaved change')}
      {unsaved === 1 ? 'is' : 'are'} kept{savedAs === null ? '' : ` as version ${savedAs}`}. Nothing is lost.
    </Notice>
  {:else if total(counts) > 0}
    <Notice tone="success">Every version stays on the timeline. Nothing is lost.</Notice>
  {/if}
  {#if skipped.length > 0}
    <Notice tone="caution" title="{count(skipped.length, 'item')} will not be restored">
      <SkippedList label="Not restored" items={skipped} />
    </Notice>
  {/if}
  {#if uncovered.length > 0}
    <Notice tone="caution" title="The next save will take what was ignored until now">
      <bdi>{someOf(uncovered)}</bdi>
    </Notice>
  {/if}
{/if}
