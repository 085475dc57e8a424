<script lang="ts">
  import ChangesPane from '../looking/ChangesPane.svelte';
  import FilesPane from '../looking/FilesPane.svelte';
  import JobProgress from '../components/JobProgress.svelte';
  import Splitter from '../components/Splitter.svelte';
  import TabList from '../components/TabList.svelte';
  import CopyBanner from '../copies/CopyBanner.svelte';
  import FormatPanel from '../formats/FormatPanel.svelte';
  import { FORMATS } from '../lib/formats';
  import { setup } from '../lib/setup.svelte';
  import PreviewPane from '../preview/PreviewPane.svelte';
  import { viewing } from '../preview/viewing.svelte';
  import HistoryStrip from '../timeline/HistoryStrip.svelte';
  import TimelinePane from '../timeline/TimelinePane.svelte';
  import Banners from './Banners.svelte';
  import KeepingBanner from './KeepingBanner.svelte';
  import OpenFailed from './OpenFailed.svelte';
  import StatusBar from './StatusBar.svelte';
  import type { Pane, Tab } from './tab.svelte';
  import Toolbar from './Toolbar.svelte';

  const { tab }: { tab: Tab } = $props();
  const isWide = $derived(tab.pane === 'format');
  const panes = $derived<{ value: Pane; label: string }[]>([
    { value: 'changes', label: 'Changes' },
    { value: 'files', label: 'Files' },
    { value: 'format', label: FORMATS[tab.format].panel },
  ]);
</script>

<Toolbar {tab} />
{#if tab.failure}
  <main class="fill"><OpenFailed {tab} error={tab.failure} /></main>
{:else if !tab.overview}
  <main class="fill opening">
    {#if tab.jobs[0]?.isSlow}<JobProgress job={tab.jobs[0]} />{/if}
  </main>
{:else}
  <main class="fill">
    <Banners {tab} summary={tab.overview.summary} />
    <CopyBanner {tab} />
    <KeepingBanner {tab} />
    {#if tab.showsStrip}<HistoryStrip {tab} />{/if}
    <div class="panes" class:expanded={viewing.isExpanded && !isWide}>
      <section class="timeline" aria-label="Timeline" style:width="{setup.choices.timelineWidth}px">
        <TimelinePane {tab} />
      </section>
      <Splitter label="Width of the timeline" choice="timelineWidth" />
      <section
        class={isWide ? 'fill' : 'list'}
        aria-label="Contents"
        style:width={isWide ? undefined : `${setup.choices.listWidth}px`}
      >
        <div class="bar">
          <TabList
            label="Contents"
            tabs={panes}
            panel="pane"
            bind:value={() => tab.pane, (pane) => tab.show(pane)}
          />
        </div>
        <div
          id="pane"
          class="fill"
          role="tabpanel"
          aria-label={panes.find(({ value }) => value === tab.pane)?.label}
        >
          {#if tab.pane === 'changes'}
            <ChangesPane {tab} />
          {:else if tab.pane === 'files'}
            <FilesPane {tab} />
          {:else}
            <FormatPanel {tab} />
          {/if}
        </div>
      </section>
      {#if !isWide}
        <Splitter label="Width of the list" choice="listWidth" />
        <section class="fill" aria-label="Preview"><PreviewPane {tab} /></section>
      {/if}
    </div>
  </main>
  <StatusBar {tab} summary={tab.overview.summary} />
{/if}

<style>
  main {
    background: var(--surface);
  }
  .opening {
    align-items: center;
    justify-content: center;
  }
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  /* Hidden and not removed, so that the lists keep their places. */
  .expanded > :global(:not(:last-child)) {
    display: none;
  }
  .timeline,
  .list {
    display: flex;
    flex: none;
    flex-direction: column;
  }
  .timeline {
    max-width: calc(50vw - 175px);
    background: var(--chrome);
  }
  .list {
    max-width: calc(45vw - 170px);
  }
</style>
