<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Empty from '../components/Empty.svelte';
  import List from '../components/List.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Option from '../components/Option.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import Sheet from '../components/Sheet.svelte';
  import { File, FileText, MessageSquare, Search, SearchX, Tag } from '../lib/icons';
  import { Query, TYPING_MS } from '../lib/query.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { count } from '../lib/words';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const ICONS = { message: MessageSquare, tag: Tag, name: File, text: FileText };

  let query = $state('');
  let inText = $state(false);
  const found = new Query(
    'Searching',
    (job) =>
      query.trim() ? job.call('search', { archive: tab.current, query: query.trim(), inText }) : undefined,
    TYPING_MS,
  );
  const hits = $derived(found.value?.hits ?? []);
  let cursor = $derived((void hits, 0));

  async function go() {
    await found.settled();
    const hit = hits[cursor];
    if (!hit) return false;
    tab.select(tab.find(hit.version));
    if (hit.path === null) tab.show('changes');
    else tab.reveal(hit.path, hit.line);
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
  action={{ label: 'Show', run: go, disabled: !query.trim() }}
  {close}
>
  <div class="row query">
    <input
      type="text"
      class="grow"
      aria-label="Search for"
      placeholder="A file name, a message or a tag"
      spellcheck="false"
      data-first
      bind:value={query}
      {onkeydown}
    />
    {#if tab.hasContents}<Option kind="switch" label="Inside files too" bind:checked={inText} />{/if}
  </div>
  <div class="well fill results">
    {#if !query.trim()}
      <Empty icon={Search} title="Find anything that was ever here" text="Deleted files are found too." />
    {:else}
      <Loaded query={found} failure="The search failed">
        {#if hits.length === 0}
          <Empty
            icon={SearchX}
            title="Nothing found"
            text={inText || !tab.hasContents ? undefined : 'Turn on “Inside files too” to search their text.'}
          />
        {:else}
          <List label="Results" count={hits.length} bind:cursor onactivate={go}>
            {#snippet row(index)}
              {@const hit = hits[index]}
              {#if hit}
                {@const Glyph = ICONS[hit.kind]}
                <Glyph color="var(--muted)" />
                {#if hit.path !== null}<PathLabel
                    path={hit.line ? `${hit.path}:${hit.line}` : hit.path}
                  />{/if}
                {#if hit.kind !== 'name'}<bdi class="clip excerpt" class:mono={hit.kind === 'text'}>
                    {hit.excerpt}
                  </bdi>{/if}
                {#if hit.deleted}<span class="chip figure">Deleted</span>{/if}
                <span class="figure muted small">Version {hit.number}</span>
              {/if}
            {/snippet}
          </List>
        {/if}
      </Loaded>
    {/if}
  </div>
  {#snippet aside()}
    <span class="muted" role="status">
      {hits.length > 0 ? `${found.value?.truncated ? 'The first ' : ''}${count(hits.length, 'result')}` : ''}
    </span>
  {/snippet}
</Sheet>

<style>
  .query {
    gap: var(--space-4);
  }
  .results {
    height: 290px;
  }
  .excerpt {
    flex: 2;
  }
</style>
