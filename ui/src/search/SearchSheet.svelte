<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Disclosure from '../components/Disclosure.svelte';
  import Empty from '../components/Empty.svelte';
  import List, { ROW_HEIGHT } from '../components/List.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Sheet from '../components/Sheet.svelte';
  import SkippedList from '../components/SkippedList.svelte';
  import { Search, SearchX } from '../lib/icons';
  import { Query, TYPING_MS } from '../lib/query.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { count } from '../lib/words';
  import { call, type Found } from '../shell';
  import HitRow from './HitRow.svelte';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const POLL_MS = 200;
  const height = (index: number) => (hits[index]?.kind === 'text' ? 46 : ROW_HEIGHT);

  let query = $state('');
  const text = $derived(query.trim());
  const search = new Query(
    'Searching',
    (job) => (text ? job.call('search', { archive: tab.current, query: text }) : undefined),
    TYPING_MS,
  );

  /** What the search that is still running has found. */
  let soFar = $state.raw<Found>();
  $effect(() => {
    soFar = undefined;
    if (!search.job) return;
    const request = { archive: tab.id, query: text };
    let isCurrent = true;
    const timer = setInterval(async () => {
      const answer = await call('foundSoFar', request).catch(() => null);
      if (isCurrent && answer) soFar = answer;
    }, POLL_MS);
    return () => {
      isCurrent = false;
      clearInterval(timer);
    };
  });

  const found = $derived(soFar ?? search.value);
  const hits = $derived(found?.hits ?? []);
  const skipped = $derived(found?.skipped ?? []);
  let cursor = $derived((void text, 0));

  async function go() {
    if (!soFar?.hits.length) await search.settled();
    const hit = hits[cursor];
    if (!hit) return false;
    tab.select(tab.find(hit.version));
    if (hit.path === null) tab.show('changes');
    else tab.reveal(hit.path, hit.kind === 'text' ? { line: hit.line, text } : undefined);
    close();
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    cursor = Math.max(0, Math.min(hits.length - 1, cursor + (event.key === 'ArrowDown' ? 1 : -1)));
  }
</script>

<Sheet
  title="Search all versions"
  wide
  dismissLabel="Close"
  action={{ label: 'Show', run: go, disabled: !text }}
  {close}
>
  <input
    type="text"
    aria-label="Search for"
    placeholder={tab.hasContents
      ? 'A name, a message, or words inside a file'
      : 'A file name, a message or a tag'}
    spellcheck="false"
    data-first
    bind:value={query}
    {onkeydown}
  />
  <div class="well fill results">
    {#if !text}
      <Empty
        icon={Search}
        title="Find anything that was ever here"
        text="Deleted files and sentences are found too."
      />
    {:else if hits.length > 0}
      <List label="Results" count={hits.length} {height} layout={hits} bind:cursor onactivate={go}>
        {#snippet row(index)}
          {#if hits[index]}<HitRow hit={hits[index]} query={text} />{/if}
        {/snippet}
      </List>
    {:else}
      <Loaded query={search} failure="The search failed">
        {#if !search.job}<Empty icon={SearchX} title="Nothing found" />{/if}
      </Loaded>
    {/if}
  </div>
  {#if text && skipped.length > 0}
    <Disclosure label="{count(skipped.length, 'file')} could not be searched">
      <SkippedList label="Not searched" items={skipped} />
    </Disclosure>
  {/if}
  {#snippet aside()}
    <span class="muted" role="status">
      {hits.length > 0 ? `${found?.truncated ? 'The first ' : ''}${count(hits.length, 'result')}` : ''}
      {hits.length > 0 && search.job?.isSlow ? 'so far. Still looking inside files…' : ''}
    </span>
  {/snippet}
</Sheet>

<style>
  .results {
    height: 290px;
  }
</style>
