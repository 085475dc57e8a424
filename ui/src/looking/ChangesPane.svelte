<script lang="ts">
  import { untrack } from 'svelte';
  import type { Tab } from '../archive/tab.svelte';
  import ChangeMark from '../components/ChangeMark.svelte';
  import Disclosure from '../components/Disclosure.svelte';
  import Empty from '../components/Empty.svelte';
  import FilterBox from '../components/FilterBox.svelte';
  import List from '../components/List.svelte';
  import Loaded from '../components/Loaded.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import SkippedList from '../components/SkippedList.svelte';
  import { CircleCheck, SearchX } from '../lib/icons';
  import { pagedQuery } from '../lib/paged.svelte';
  import { popup } from '../lib/popup.svelte';
  import { count } from '../lib/words';
  import ChangeSummary from '../preview/ChangeSummary.svelte';
  import type { Change } from '../shell';
  import { canDragOut, dragOut, fileMenu } from './file-menu';
  import { Selection } from './selection.svelte';
  import SpanHeading from './SpanHeading.svelte';

  const { tab }: { tab: Tab } = $props();
  let filter = $state('');
  const isUnsaved = $derived(tab.span.kind === 'unsaved');

  const changes = pagedQuery<Change>(
    () => {
      const request = { ...tab.scope, filter };
      return (job, page) => job.call('changes', { ...request, page });
    },
    () => tab.path,
  );
  const selection = new Selection(
    untrack(() => tab),
    () => changes.value,
    (change) => change.path,
    (rows) => (rows.total > 0 ? 0 : -1),
  );

  async function pick(index: number) {
    await selection.include(index);
    const change = changes.value?.at(index);
    const entry = change?.new ?? change?.old;
    return entry && { paths: selection.paths, kind: entry.type, isDeleted: !change?.new };
  }

  async function onmenu(index: number, at: Element | MouseEvent) {
    const picked = await pick(index);
    if (picked) popup.open(at, fileMenu(tab, picked));
  }

  async function ondrag(index: number) {
    const picked = await pick(index);
    if (picked) await dragOut(tab, picked);
  }

  function onkey(event: KeyboardEvent) {
    if (event.key !== ' ' || !isUnsaved) return false;
    for (const path of selection.paths) tab.ticks.toggle(path);
    return true;
  }
</script>

<SpanHeading {tab} />
<div class="row tools">
  {#if isUnsaved && tab.unsavedCount > 0}
    {@const ticked = tab.ticks.count(tab.unsavedCount)}
    <input
      type="checkbox"
      aria-label="Save all changes"
      checked={ticked === tab.unsavedCount}
      indeterminate={ticked > 0 && ticked < tab.unsavedCount}
      onchange={(event) => tab.ticks.reset(event.currentTarget.checked)}
    />
  {/if}
  <FilterBox label="Filter changes" bind:value={filter} />
</div>
<Loaded query={changes} failure="The changes could not be listed">
  {#snippet children(rows)}
    {#if rows.total === 0 && filter}
      <Empty icon={SearchX} title="No change matches" />
    {:else if rows.total === 0}
      <Empty icon={CircleCheck} title="No changes" text="Files shows everything that is here." />
    {:else}
      <List
        label="Changes"
        count={rows.total}
        cursor={selection.cursor}
        isSelected={(index) => selection.has(index)}
        onchoose={(index, how) => selection.choose(index, how)}
        onshow={(first, last) => rows.load(first, last)}
        ondrag={canDragOut(tab) ? ondrag : undefined}
        {onmenu}
        {onkey}
      >
        {#snippet row(index)}
          {@const change = rows.at(index)}
          {#if change}
            {#if isUnsaved}
              <input
                type="checkbox"
                tabindex="-1"
                aria-label="Save {change.path}"
                checked={tab.ticks.has(change.path)}
                onchange={() => tab.ticks.toggle(change.path)}
              />
            {/if}
            <ChangeMark kind={change.kind} />
            <PathLabel path={change.path} from={change.old?.path} />
            <ChangeSummary {tab} {change} />
          {/if}
        {/snippet}
      </List>
    {/if}
  {/snippet}
</Loaded>
{#if isUnsaved && tab.status?.skipped.length}
  <div class="skipped">
    <Disclosure label="{count(tab.status.skipped.length, 'item')} left out">
      <SkippedList label="Left out" items={tab.status.skipped} />
    </Disclosure>
  </div>
{/if}

<style>
  .tools {
    padding: 0 var(--space-3) var(--space-1);
  }
  .skipped {
    padding: var(--space-2) var(--space-3);
    border-top: 1px solid var(--line);
  }
</style>
