<script lang="ts">
  import type { Tab, View } from '../archive/tab.svelte';
  import { fileMenu } from '../looking/file-menu';
  import Button from '../components/Button.svelte';
  import Empty from '../components/Empty.svelte';
  import Loaded from '../components/Loaded.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import TabList from '../components/TabList.svelte';
  import { Ellipsis, Maximize2, Minimize2, MousePointerClick } from '../lib/icons';
  import { popup } from '../lib/popup.svelte';
  import { Query } from '../lib/query.svelte';
  import DiffView from './DiffView.svelte';
  import FileHistory from './FileHistory.svelte';
  import FileView from './FileView.svelte';
  import type { Source } from './source';
  import { viewing } from './viewing.svelte';

  const { tab }: { tab: Tab } = $props();
  const VIEWS: { value: View; label: string }[] = [
    { value: 'diff', label: 'Compare' },
    { value: 'file', label: 'File' },
    { value: 'history', label: 'History' },
  ];

  const preview = new Query('Reading', (job) => {
    const [path, compare] = [tab.path, tab.view === 'diff'];
    if (path === undefined) return undefined;
    const source: Source = { tab, span: tab.span, path };
    return job
      .call('preview', { ...tab.scope, path, compare })
      .then((shown) => ({ ...shown, compare, source }));
  });
  const file = $derived(preview.value?.new ?? preview.value?.old);

  // The lists must never stay hidden behind a preview that has no button to bring them back.
  const hasFile = $derived(tab.path !== undefined);
  $effect(() => {
    void hasFile;
    return () => (viewing.isExpanded = false);
  });

  function openMenu(button: Element) {
    if (!file) return;
    popup.open(
      button,
      fileMenu(tab, { paths: [file.entry.path], kind: file.entry.type, isDeleted: !preview.value?.new }),
    );
  }
</script>

{#if tab.path === undefined}
  <Empty
    icon={MousePointerClick}
    title="No file is selected"
    text="Choose one to see what it holds and how it changed."
  />
{:else}
  <div class="bar">
    <strong class="row grow"><PathLabel path={tab.path} /></strong>
    <TabList label="View" tabs={VIEWS} panel="view" bind:value={tab.view} />
    <span class="more">
      <Button
        look="quiet"
        icon={viewing.isExpanded ? Minimize2 : Maximize2}
        label={viewing.isExpanded ? 'Show the lists again' : 'Use the whole window'}
        onclick={() => (viewing.isExpanded = !viewing.isExpanded)}
      />
      <Button
        look="quiet"
        icon={Ellipsis}
        label="File actions"
        aria-haspopup="menu"
        onclick={(event) => openMenu(event.currentTarget)}
      />
    </span>
  </div>
  <div
    id="view"
    class="fill"
    role="tabpanel"
    aria-label={VIEWS.find(({ value }) => value === tab.view)?.label}
    bind:clientWidth={viewing.width}
  >
    {#if tab.view === 'history'}
      <FileHistory {tab} path={tab.path} />
    {:else}
      <Loaded query={preview} failure="The file could not be read">
        {#snippet children(shown)}
          {#if file && shown.compare}
            <DiffView preview={shown} source={shown.source} />
          {:else if file}
            {@const found = tab.revealed?.path === file.entry.path ? tab.revealed.found : undefined}
            <FileView {file} source={shown.source} change={shown.change} {found} />
          {/if}
        {/snippet}
      </Loaded>
    {/if}
  </div>
{/if}

<style>
  strong :global(.muted) {
    font-weight: 400;
  }
  .more {
    display: flex;
    margin: 0 -6px 0 var(--space-1);
  }
</style>
