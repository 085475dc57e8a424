<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Empty from '../components/Empty.svelte';
  import FileIcon from '../components/FileIcon.svelte';
  import FilterBox from '../components/FilterBox.svelte';
  import List from '../components/List.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import { SearchX } from '../lib/icons';
  import { pagedQuery } from '../lib/paged.svelte';
  import { day, permissions, size } from '../lib/words';
  import { ownerOf } from '../preview/owner';
  import type { FileRow } from '../shell';

  const { tab }: { tab: Tab } = $props();
  let filter = $state('');
  const listing = pagedQuery<FileRow>(
    () => {
      const request = { ...tab.scope, filter, expanded: null };
      return (job, page) => job.call('files', { ...request, page });
    },
    () => undefined,
  );
</script>

<Notice>
  A listing holds names and facts, but no contents.
  {#if !tab.link}Link a folder to see how it differs from the listing.{/if}
</Notice>
<div class="stack fill">
  <div class="row"><FilterBox label="Filter the listing" bind:value={filter} /></div>
  <div class="well fill">
    <div class="row columns muted small" aria-hidden="true">
      <span class="grow">Path</span><span class="mode">Permissions</span><span class="owner">Owner</span>
      <span class="size">Size</span><span class="date">Edited</span>
    </div>
    <Loaded query={listing} failure="The listing could not be read">
      {#snippet children(rows)}
        {#if rows.total === 0}
          <Empty icon={SearchX} title="Nothing to list" />
        {:else}
          <List label="Listing" count={rows.total} onshow={(first, last) => rows.load(first, last)}>
            {#snippet row(index)}
              {@const file = rows.at(index)}
              {#if file}
                {@const { entry, bytes } = file}
                <FileIcon {entry} />
                <bdi class="clip grow" title={entry.path}>
                  {entry.path}{entry.target ? ` → ${entry.target}` : ''}
                </bdi>
                <span class="mode mono muted">{entry.mode === null ? '' : permissions(entry.mode)}</span>
                <span class="owner clip muted small">{ownerOf(entry)}</span>
                <span class="size figure muted small">{size(bytes)}</span>
                <span class="date figure muted small">{entry.modified ? day(entry.modified) : ''}</span>
              {/if}
            {/snippet}
          </List>
        {/if}
      {/snippet}
    </Loaded>
  </div>
</div>

<style>
  /* Always there, so that the headings can allow for its width. */
  .well :global(.list) {
    overflow-y: scroll;
  }
  .columns {
    padding: 6px calc(var(--space-3) + var(--scrollbar)) 6px var(--space-3);
    border-bottom: 1px solid var(--line);
    font-weight: 500;
  }
  .mode,
  .owner,
  .size,
  .date {
    flex: none;
    width: 84px;
  }
  .size,
  .date {
    text-align: end;
  }
  .size {
    width: 60px;
  }
</style>
