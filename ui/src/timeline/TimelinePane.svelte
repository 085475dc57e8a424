<script lang="ts">
  import { perform } from '../app/actions';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Empty from '../components/Empty.svelte';
  import List, { type Choice } from '../components/List.svelte';
  import { GitBranch, History } from '../lib/icons';
  import { popup } from '../lib/popup.svelte';
  import { day } from '../lib/words';
  import { layOut } from './lanes';
  import { railWidth } from './Rail.svelte';
  import UnsavedCard from './UnsavedCard.svelte';
  import { versionMenu } from './version-menu';
  import VersionRow, { HEADING_HEIGHT, VERSION_HEIGHT } from './VersionRow.svelte';

  const { tab }: { tab: Tab } = $props();
  const versions = $derived(tab.newestFirst);
  const rails = $derived(layOut(versions, tab.head?.id ?? null));
  const indent = $derived(railWidth(rails.reduce((most, { lane }) => Math.max(most, lane + 1), 1)));
  const showsBranches = $derived(versions.flatMap(({ refs }) => refs).length > 1);
  const dates = $derived(versions.map(({ timestamp }) => new Date(timestamp).toDateString()));
  const startsDay = (index: number) => dates[index] !== dates[index - 1];

  /** The end of a comparison that stays while the other is moved. */
  let anchorId = $state<string>();
  const cursor = $derived.by(() => {
    const moving = tab.base && anchorId === tab.version?.id ? tab.base : tab.version;
    return moving ? versions.indexOf(moving) : -1;
  });

  function choose(index: number, how: Choice) {
    const version = versions[index];
    const anchor = (tab.base && tab.find(anchorId)) ?? tab.version;
    if (how === 'only' || !anchor || !version) return tab.select(version);
    anchorId = anchor.id;
    tab.compare(anchor, version);
  }

  function onmenu(index: number, at: Element | MouseEvent) {
    const [version, selected] = [versions[index], tab.version];
    if (!version) return;
    tab.select(version);
    popup.open(at, versionMenu(tab, version, selected));
  }

  let list = $state<List>();
  $effect(() => {
    if (list && document.activeElement === document.body) list.focus();
  });
</script>

<div class="bar">
  <h2 class="grow">Timeline</h2>
  {#if showsBranches}
    <Button look="quiet" size="small" icon={GitBranch} title="Branches" onclick={() => perform('branches')}>
      <span class="clip branch">{tab.overview?.summary.currentRef ?? 'Branches'}</span>
    </Button>
  {/if}
</div>
{#if tab.takesVersions}<UnsavedCard {tab} />{/if}
{#if versions.length === 0}
  <Empty icon={History} title="No versions yet" text="The first one that you save appears here." />
{:else}
  <List
    bind:this={list}
    label="Versions"
    bare
    count={versions.length}
    height={(index) => VERSION_HEIGHT + (startsDay(index) ? HEADING_HEIGHT : 0)}
    layout={dates}
    {cursor}
    isSelected={(index) => [tab.version?.id, tab.base?.id].includes(versions[index]?.id)}
    onchoose={choose}
    onactivate={() => perform('restore')}
    {onmenu}
  >
    {#snippet row(index)}
      {@const [version, rail] = [versions[index], rails[index]]}
      {#if version && rail}
        <VersionRow
          {tab}
          {version}
          heading={startsDay(index) ? day(version.timestamp) : undefined}
          rails={rail}
          {indent}
          {showsBranches}
        />
      {/if}
    {/snippet}
  </List>
{/if}

<style>
  .branch {
    max-width: 130px;
  }
</style>
