<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import { isBundle } from '../lib/formats';
  import ListingPanel from './ListingPanel.svelte';
  import PagesPanel from './PagesPanel.svelte';
  import StoragePanel from './StoragePanel.svelte';
  import StorePanel from './StorePanel.svelte';
  import TokensPanel from '../prompting/TokensPanel.svelte';

  const { tab }: { tab: Tab } = $props();
  const panels = { snug: StorePanel, ultra: ListingPanel, babel: PagesPanel } as Record<
    string,
    typeof StorePanel
  >;
  const Panel = $derived(isBundle(tab.format) ? TokensPanel : (panels[tab.format] ?? StoragePanel));
</script>

<div class="fill panel"><Panel {tab} /></div>

<style>
  .panel {
    gap: var(--space-4);
    overflow-y: auto;
    padding: var(--space-4);
  }
  /* A panel's long list takes the room that is left. */
  .panel :global(.well.fill) {
    min-height: 130px;
  }
</style>
