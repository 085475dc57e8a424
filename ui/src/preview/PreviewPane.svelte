<script lang="ts">
  import type { Tab, View } from '../archive/tab.svelte';
  import { fileMenu } from '../looking/file-menu';
  import Button from '../components/Button.svelte';
  import Empty from '../components/Empty.svelte';
  import Loaded from '../components/Loaded.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import TabList from '../components/TabList.svelte';
  import { Ellipsis, MousePointerClick } from '../lib/icons';
  import { popup } from '../lib/popup.svelte';
  import { Query } from '../lib/query.svelte';
  import DiffView from './DiffView.svelte';
  import FileHistory from './FileHistory.svelte';
  import FileView from './FileView.svelte';

  const { tab }: { tab: Tab } = $props();
  const VIEWS: { value: View; label: string }[] = [
    { value: 'diff', label: 'Diff' },
    { value: 'file', label: 'File' },
    { value: 'history', label: 'History' },
  ];

  const preview = new Query('Reading', (job) => {
    const [path, compare] = [tab.path, tab.view === 'diff'];
    if (path === undefined) return undefined;
    return job.call('preview', { ...tab.scope, path, compare }).then((shown) => ({ ...shown, compare }));
  });
  const file = $derived(preview.value?.new ?? preview.value?.old);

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
  >
    {#if tab.view === 'history'}
      <FileHistory {tab} path={tab.path} />
    {:else}
      <Loaded query={preview} failure="The file could not be read">
        {#snippet children(shown)}
          {#if file && shown.compare}
            <DiffView preview={shown} />
          {:else if file}
            <FileView {file} line={tab.revealed?.path === file.entry.path ? tab.revealed.line : null} />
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
