<script lang="ts">
  import { untrack } from 'svelte';
  import { perform } from '../app/actions';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Empty from '../components/Empty.svelte';
  import FileIcon from '../components/FileIcon.svelte';
  import FilterBox from '../components/FilterBox.svelte';
  import List from '../components/List.svelte';
  import Loaded from '../components/Loaded.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import { ChevronDown, ChevronRight, Folder, SearchX } from '../lib/icons';
  import { pagedQuery, type Rows } from '../lib/paged.svelte';
  import { popup } from '../lib/popup.svelte';
  import { nameOf, size } from '../lib/words';
  import type { Entry, FileRow } from '../shell';
  import { canDragOut, canEdit, dragOut, fileMenu, openCopy, remove, rename } from './file-menu';
  import { Selection } from './selection.svelte';
  import SpanHeading from './SpanHeading.svelte';

  const { tab }: { tab: Tab } = $props();
  const MAX_INDENT = 8;

  // Revealing a file clears whatever filter would hide it.
  let filter = $derived((void tab.revealed, ''));

  const files = pagedQuery<FileRow>(
    () => {
      void tab.revealed;
      const request = { ...tab.scope, filter, expanded: [...tab.expanded] };
      return (job, page) => job.call('files', { ...request, page });
    },
    () => tab.path,
  );
  const entryAt = (index: number) => files.value?.at(index)?.entry;
  const selection = new Selection(
    untrack(() => tab),
    () => files.value,
    (row) => row.entry.path,
    firstFile,
  );

  function firstFile(rows: Rows<FileRow>) {
    for (let index = 0; rows.at(index); index++) if (rows.at(index)?.entry.type === 'file') return index;
    return -1;
  }

  function toggle(path: string) {
    tab.path = path;
    if (!tab.expanded.delete(path)) tab.expanded.add(path);
  }

  function activate(entry: Entry | undefined) {
    if (entry?.type === 'directory') toggle(entry.path);
    else if (entry?.type === 'file' && tab.hasContents) void openCopy(tab, entry.path);
  }

  function onkey({ key }: KeyboardEvent, index: number) {
    const entry = entryAt(index);
    if (!entry) return false;
    const isOpen = tab.expanded.has(entry.path);
    if (entry.type === 'directory' && key === (isOpen ? 'ArrowLeft' : 'ArrowRight')) toggle(entry.path);
    else if (key === 'ArrowLeft' && entry.path.includes('/') && !filter)
      tab.reveal(entry.path.replace(/\/[^/]*$/, ''));
    else if (key === 'F2' && canEdit(tab)) void rename(tab, entry.path);
    else if (key === 'Delete' && canEdit(tab)) void remove(tab, selection.paths);
    else return false;
    return true;
  }

  async function pick(index: number) {
    await selection.include(index);
    const entry = entryAt(index);
    return entry && { paths: selection.paths, kind: entry.type, isDeleted: false };
  }

  async function onmenu(index: number, at: Element | MouseEvent) {
    const picked = await pick(index);
    if (picked) popup.open(at, fileMenu(tab, picked));
  }

  async function ondrag(index: number) {
    const picked = await pick(index);
    if (picked) await dragOut(tab, picked);
  }

  function attributes(index: number) {
    const row = files.value?.at(index);
    if (!row || filter) return {};
    const isFolder = row.entry.type === 'directory';
    return {
      'aria-level': row.depth + 1,
      'aria-expanded': isFolder ? tab.expanded.has(row.entry.path) : undefined,
    };
  }
</script>

<SpanHeading {tab} />
<div class="row tools">
  <FilterBox label="Filter files" bind:value={filter} />
  {#if tab.hasContents && tab.takesVersions}<Button
      look="quiet"
      size="small"
      title="Deleted files"
      onclick={() => perform('deletedFiles')}
    >
      Deleted…
    </Button>{/if}
</div>
<Loaded query={files} failure="The files could not be listed">
  {#snippet children(rows)}
    {#if rows.total === 0}
      <Empty icon={filter ? SearchX : Folder} title={filter ? 'No file matches' : 'No files'} />
    {:else}
      <List
        label="Files"
        role="treegrid"
        count={rows.total}
        cursor={selection.cursor}
        isSelected={(index) => selection.has(index)}
        onchoose={(index, how) => selection.choose(index, how)}
        onactivate={(index) => activate(entryAt(index))}
        onshow={(first, last) => rows.load(first, last)}
        {attributes}
        ondrag={canDragOut(tab) ? ondrag : undefined}
        {onmenu}
        {onkey}
      >
        {#snippet row(index)}
          {@const file = rows.at(index)}
          {#if file}
            {@const { path, type } = file.entry}
            {#if filter}
              <FileIcon entry={file.entry} /><PathLabel {path} />
            {:else}
              <span class="twisty" style:margin-left="{Math.min(file.depth, MAX_INDENT) * 12 - 4}px">
                {#if type === 'directory'}
                  {@const isOpen = tab.expanded.has(path)}
                  <button
                    tabindex="-1"
                    aria-label="{isOpen ? 'Collapse' : 'Expand'} {nameOf(path)}"
                    onclick={() => toggle(path)}
                  >
                    {#if isOpen}<ChevronDown />{:else}<ChevronRight />{/if}
                  </button>
                {/if}
              </span>
              <FileIcon entry={file.entry} />
              <bdi class="clip grow" title={path}>{nameOf(path)}</bdi>
            {/if}
            {#if file.bytes > 0 || type === 'file'}<span class="figure muted small">
                {size(file.bytes)}
              </span>{/if}
          {/if}
        {/snippet}
      </List>
    {/if}
  {/snippet}
</Loaded>

<style>
  .tools {
    padding: 0 var(--space-3) var(--space-1);
  }
  .twisty {
    flex: none;
    width: 16px;
    margin-right: -6px;
  }
  button {
    display: flex;
    align-items: center;
    height: 24px;
    color: var(--muted);
  }
</style>
