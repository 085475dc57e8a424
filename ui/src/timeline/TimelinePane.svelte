<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import { perform } from '../app/actions';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Empty from '../components/Empty.svelte';
  import List, { type Choice } from '../components/List.svelte';
  import { GitBranch, History } from '../lib/icons';
  import { popup } from '../lib/popup.svelte';
  import { Query, TYPING_MS } from '../lib/query.svelte';
  import { day } from '../lib/words';
  import { layOut } from './lanes';
  import Rail, { railWidth } from './Rail.svelte';
  import RunRow from './RunRow.svelte';
  import { dateOf, findRuns, timelineRows, type Row, type Run } from './runs';
  import UnsavedCard from './UnsavedCard.svelte';
  import { versionMenu } from './version-menu';
  import VersionRow from './VersionRow.svelte';

  const { tab }: { tab: Tab } = $props();
  const [ROW_HEIGHT, HEADING_HEIGHT, RUN_INDENT] = [54, 28, 12];

  /** The newest version, a sweeping one and the one before it are never folded away. */
  const standing = $derived.by(() => {
    const sweeping = tab.overview?.sweeping ?? [];
    return [tab.head?.id, ...sweeping, ...sweeping.map((id) => tab.find(id)?.parent)].filter(
      (id) => id != null,
    );
  });
  const runs = $derived(findRuns(tab.newestFirst, standing));
  const runOnShow = $derived(runs.find((run) => run.newest === tab.version && run.start === tab.base?.id));
  /** Each by its oldest version, which stays the same as it grows. */
  const unfolded = new SvelteSet<string>();
  const rows = $derived(timelineRows(tab.newestFirst, runs, (run) => unfolded.has(run.oldest.id)));
  const rails = $derived(layOut(rows, tab.head?.id ?? null));
  const indent = $derived(railWidth(rails.reduce((most, { lane }) => Math.max(most, lane + 1), 1)));
  const showsBranches = $derived(tab.versions.flatMap(({ refs }) => refs).length > 1);
  const dates = $derived(rows.map(({ version }) => dateOf(version)));
  const headingHeight = (index: number) => (dates[index] === dates[index - 1] ? 0 : HEADING_HEIGHT);

  // A search, the strip or a key may lead to a version inside a run.
  const ends = $derived(runOnShow ? '' : [tab.version?.id, tab.base?.id].join('\n'));
  $effect(() => {
    const ids = ends.split('\n');
    for (const run of runs) if (run.versions.some(({ id }) => ids.includes(id))) unfolded.add(run.oldest.id);
  });

  // After a restore, an older version than the newest is what the folder has too.
  const equalled = new Query(
    'Comparing',
    (job) => {
      const { version, head } = tab;
      if (!tab.folderIsNewest || tab.span.kind !== 'version' || !version || !head || version === head) return;
      const span = { kind: 'between', old: version.id, new: head.id } as const;
      const page = { start: 0, count: 0, find: null };
      const changes = job.call('changes', { archive: tab.id, span, filter: '', page });
      return changes.then(({ total }) => (total === 0 ? version.id : undefined));
    },
    TYPING_MS,
  );

  function isSelected(row: Row | undefined) {
    if (runOnShow || row?.run) return row?.run === runOnShow;
    return row !== undefined && (row.version === tab.version || row.version === tab.base);
  }

  /** The end of a comparison that stays while the other is moved. */
  let anchorId = $state<string>();
  const cursor = $derived.by(() => {
    const moving = tab.base && anchorId === tab.version?.id ? tab.base : tab.version;
    return rows.findIndex((row) => (runOnShow ? row.run === runOnShow : !row.run && row.version === moving));
  });

  function showRun(run: Run) {
    const start = tab.find(run.start);
    if (start) tab.compare(start, run.newest);
  }

  function toggle(run: Run) {
    showRun(run);
    if (!unfolded.delete(run.oldest.id)) unfolded.add(run.oldest.id);
  }

  function choose(index: number, how: Choice) {
    const row = rows[index];
    if (!row) return;
    const anchor = (tab.base && !runOnShow && tab.find(anchorId)) || tab.version;
    if (how === 'only' || !anchor) return row.run ? showRun(row.run) : tab.select(row.version);
    anchorId = anchor.id;
    tab.compare(anchor, row.version);
  }

  function onactivate(index: number) {
    const run = rows[index]?.run;
    if (run) toggle(run);
    else perform('restore');
  }

  function onkey({ key }: KeyboardEvent, index: number) {
    const row = rows[index];
    if (!row?.run || key !== (row.isOpen ? 'ArrowLeft' : 'ArrowRight')) return false;
    toggle(row.run);
    return true;
  }

  function onmenu(index: number, at: Element | MouseEvent) {
    const [version, selected] = [rows[index]?.version, tab.version];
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
{#if rows.length === 0}
  <Empty icon={History} title="No versions yet" text="The first one that you save appears here." />
{:else}
  <List
    bind:this={list}
    label="Versions"
    bare
    count={rows.length}
    height={(index) => ROW_HEIGHT + headingHeight(index)}
    layout={dates}
    {cursor}
    isSelected={(index) => isSelected(rows[index])}
    onchoose={choose}
    {onactivate}
    {onkey}
    {onmenu}
  >
    {#snippet row(index)}
      {@const [row, rail, top] = [rows[index], rails[index], headingHeight(index)]}
      {#if row && rail}
        {@const { version, run } = row}
        {#if top > 0}
          <div class="heading small muted" style:height="{top}px" style:padding-left="{indent}px">
            {day(version.timestamp)}
          </div>
        {/if}
        <div
          class="version"
          style:height="{ROW_HEIGHT}px"
          style:padding-left="{indent + (row.isInRun ? RUN_INDENT : 0)}px"
        >
          {#if run}
            <RunRow {run} isOpen={!!row.isOpen} toggle={() => toggle(run)} />
          {:else}
            {@const isInFolder =
              tab.folderIsNewest && (version === tab.head || version.id === equalled.value)}
            <VersionRow {tab} {version} {showsBranches} {isInFolder} />
          {/if}
        </div>
        <Rail
          rails={rail}
          width={indent}
          height={top + ROW_HEIGHT}
          y={top + 15}
          isSelected={isSelected(row)}
          isHead={version === tab.head}
        />
      {/if}
    {/snippet}
  </List>
{/if}

<style>
  .branch {
    max-width: 130px;
  }
  .heading {
    padding-top: 7px;
    font-weight: 600;
  }
  .version {
    padding: 6px 6px 0 0;
    border-radius: var(--radius-m);
    background: var(--row-background, none);
    box-shadow: var(--row-ring, none);
  }
</style>
