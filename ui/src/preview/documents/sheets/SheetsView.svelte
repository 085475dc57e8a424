<!-- A spreadsheet: one sheet's cells, and a tab for each sheet. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import Empty from '../../../components/Empty.svelte';
  import { Table } from '../../../lib/icons';
  import type { FoundCell, Grid } from '../../../shell';
  import Scroller from '../../Scroller.svelte';
  import { isChanged } from '../folding';
  import MarkChip from '../MarkChip.svelte';
  import PassageView from '../prose/PassageView.svelte';
  import type { Shown } from '../shown';
  import Stepper from '../Stepper.svelte';
  import CellBar from './CellBar.svelte';
  import GridView from './GridView.svelte';
  import { Rows } from './rows.svelte';

  const { shown, grids, found }: { shown: Shown; grids: Grid[]; found: FoundCell | null } = $props();
  const CORNER = { row: 0, column: 0 };

  /** A sheet that changed in no cell, such as a new one, is one change. */
  const changes = $derived(
    grids.flatMap((sheet, grid) => {
      const spots = sheet.changes.length === 0 && isChanged(sheet) ? [CORNER] : sheet.changes;
      return spots.map((spot) => ({ grid, spot }));
    }),
  );
  const startOf = (grid: number) => changes.find((change) => change.grid === grid) ?? { grid, spot: CORNER };
  const firstPlace = () =>
    found ??
    changes[0] ??
    startOf(
      Math.max(
        0,
        grids.findIndex((sheet) => !sheet.hidden),
      ),
    );

  let place = $state.raw(untrack(firstPlace));
  let current = $state(untrack(() => changes.indexOf(place)));
  const position = $derived(Math.min(place.grid, grids.length - 1));
  const grid = $derived(grids[position]);
  const rows = $derived(new Rows(shown.document, position));

  function go(to: FoundCell | undefined) {
    place = to ? { ...to, spot: { ...to.spot } } : place;
    if (to && changes.includes(to)) current = changes.indexOf(to);
  }
</script>

{#snippet controls()}
  <Stepper total={changes.length} {current} ongo={(change) => go(changes[change])} />
{/snippet}

{@render shown.header(controls)}
{#if grid && grid.rowCount > 0}
  <CellBar
    row={rows.at(place.spot.row)}
    column={grid.columns[place.spot.column]}
    position={place.spot.column}
  />
  {#key position}
    <GridView {grid} {rows} spot={place.spot} onchoose={(spot) => go({ grid: position, spot })} />
  {/key}
{:else}
  <Empty icon={Table} title="No cells" />
{/if}
{#if grid?.passages.length}
  <div class="floating">
    <Scroller label="Pictures and text boxes">
      <div class="passages selectable">
        {#each grid.passages as passage, index (index)}<PassageView {passage} {shown} />{/each}
      </div>
    </Scroller>
  </div>
{/if}
{#if grids.some((sheet) => sheet.name)}
  <div class="tabs" role="group" aria-label="Sheets">
    {#each grids as sheet, index (index)}
      <button class="row" aria-pressed={index === position} onclick={() => go(startOf(index))}>
        <bdi class="clip">{sheet.name}{sheet.hidden ? ' (hidden)' : ''}</bdi>
        <MarkChip mark={sheet.mark} />
      </button>
    {/each}
  </div>
{/if}

<style>
  .floating {
    display: flex;
    flex: none;
    height: 30%;
    border-top: 1px solid var(--line);
    --picture-height: 100px;
  }
  .passages {
    padding: 0 var(--space-3);
  }
  .tabs {
    display: flex;
    flex: none;
    overflow-x: auto;
    background: var(--chrome);
    box-shadow: inset 0 1px var(--line);
  }
  button {
    flex: none;
    max-width: 240px;
    height: 32px;
    padding: 0 var(--space-3);
    border-right: 1px solid var(--line);
    color: var(--muted);
    font-weight: 500;
    outline-offset: -2px;
  }
  button[aria-pressed='true'] {
    background: var(--surface);
    box-shadow: inset 0 -2px var(--accent);
    color: var(--ink);
  }
</style>
