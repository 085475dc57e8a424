<!-- The cells of one sheet. Only those in sight are in the DOM. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { UnfoldVertical } from '../../../lib/icons';
  import { count } from '../../../lib/words';
  import type { Grid, GridCell, GridSpot } from '../../../shell';
  import { indicesOf } from '../folding';
  import './grid.css';
  import { ROW_HEIGHT, columnName, edgesOf, linesOf, rowName } from './layout';
  import type { Rows } from './rows.svelte';

  const {
    grid,
    rows,
    spot,
    onchoose,
  }: { grid: Grid; rows: Rows; spot: GridSpot; onchoose: (spot: GridSpot) => void } = $props();
  const id = $props.id();
  /** How many rows are drawn beyond those in sight. */
  const SPARE_ROWS = 12;
  const SIGNS: Record<string, string> = { added: '+', removed: '−', movedHere: '→' };

  let scroller: HTMLElement | undefined;
  let [top, left, width, height] = $state([0, 0, 0, 0]);
  const opened = new SvelteSet<number>();
  const lines = $derived(linesOf(grid, opened));
  const edges = $derived(edgesOf(grid));
  const gutter = $derived(30 + 7 * String(grid.rowCount).length);
  const edge = (column: number) => edges[column] ?? 0;

  const linesInSight = $derived.by(() => {
    const start = Math.max(0, Math.min(lines.length, Math.floor(top / ROW_HEIGHT) - SPARE_ROWS));
    return indicesOf({
      start,
      end: Math.min(lines.length, Math.ceil((top + height) / ROW_HEIGHT) + SPARE_ROWS),
    });
  });
  const columnsInSight = $derived(
    grid.columns.flatMap((_, column) =>
      edge(column + 1) > left - 200 && edge(column) < left + width + 200 ? [column] : [],
    ),
  );
  const isSpotDrawn = $derived(
    linesInSight.some((at) => lines[at] === spot.row) && columnsInSight.includes(spot.column),
  );

  $effect(
    () => void rows.load(linesInSight.map((at) => lines[at]).filter((line) => typeof line === 'number')),
  );

  $effect(() => {
    const { row, column } = spot;
    untrack(() => bringIntoSight(lines.indexOf(row) * ROW_HEIGHT, column));
  });

  function bringIntoSight(y: number, column: number) {
    if (!scroller) return;
    const { scrollTop, scrollLeft, clientWidth } = scroller;
    const room = scroller.clientHeight - 2 * ROW_HEIGHT;
    if (y < scrollTop - room / 2 || y > scrollTop + room * 1.5) scroller.scrollTop = y - room / 2;
    else scroller.scrollTop = Math.min(y, Math.max(scrollTop, y - room));
    scroller.scrollLeft = Math.min(
      edge(column),
      Math.max(scrollLeft, edge(column + 1) + gutter - clientWidth),
    );
  }

  function onkeydown(event: KeyboardEvent) {
    const page = Math.max(1, Math.floor(height / ROW_HEIGHT) - 2);
    const down = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[
      event.key
    ];
    const right = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!down && !right) return;
    event.preventDefault();
    const within = (value: number, length: number) => Math.max(0, Math.min(length - 1, value));
    const line = lines[within(lines.indexOf(spot.row) + (down ?? 0), lines.length)] ?? 0;
    if (typeof line !== 'number') opened.add(line.start);
    const row = typeof line === 'number' ? line : line.start > spot.row ? line.start : line.end - 1;
    onchoose({ row, column: within(spot.column + (right ?? 0), grid.columns.length) });
  }

  function onclick({ target }: MouseEvent) {
    const { row, column, fold } =
      (target instanceof Element && target.closest<HTMLElement>('[role=gridcell]')?.dataset) || {};
    if (fold) opened.add(Number(fold));
    else if (row) onchoose({ row: Number(row), column: Number(column) });
  }
</script>

{#snippet value({ mark, now, was }: GridCell)}
  {#if mark === 'edited' && was?.text !== now?.text}
    {#if was}<del>{was.text || was.formula}</del>{/if}{#if now}<ins>{now.text || now.formula}</ins>{/if}
  {:else}
    {@const held = now ?? was}
    <span>{held?.text || held?.formula}</span>
  {/if}
{/snippet}

<div
  bind:this={scroller}
  bind:clientWidth={width}
  bind:clientHeight={height}
  class="sheet-grid"
  role="grid"
  tabindex="0"
  aria-label="Cells"
  aria-rowcount={lines.length + 1}
  aria-activedescendant={isSpotDrawn ? id : undefined}
  style:--gutter="{gutter}px"
  style:--row="{ROW_HEIGHT}px"
  onscroll={({ currentTarget }) => ([top, left] = [currentTarget.scrollTop, currentTarget.scrollLeft])}
  {onkeydown}
  {onclick}
>
  <div
    role="rowgroup"
    style:width="{gutter + edge(grid.columns.length)}px"
    style:height="{(lines.length + 1) * ROW_HEIGHT}px"
  >
    <div role="row" class="letters" aria-rowindex="1">
      <div role="gridcell" class="corner"></div>
      {#each columnsInSight as column (column)}
        {@const line = grid.columns[column]}
        <div
          role="columnheader"
          class={line?.mark}
          style:left="{gutter + edge(column)}px"
          style:width="{edge(column + 1) - edge(column)}px"
        >
          {SIGNS[line?.mark ?? '']}
          {columnName(line)}
        </div>
      {/each}
    </div>
    {#each linesInSight as at (at)}
      {@const line = lines[at] ?? 0}
      <div role="row" aria-rowindex={at + 2} style:top="{(at + 1) * ROW_HEIGHT}px">
        {#if typeof line === 'number'}
          {@const row = rows.at(line)}
          <div role="rowheader" class={row?.line.mark}>
            {SIGNS[row?.line.mark ?? '']}
            {rowName(row?.line) || '…'}
          </div>
          {#each columnsInSight as column (column)}
            {@const cell = row?.cells.find((candidate) => candidate.column === column)}
            {@const isSpot = line === spot.row && column === spot.column}
            <div
              id={isSpot ? id : undefined}
              role="gridcell"
              class={[cell?.mark, `in-${row?.line.mark}`, `in-${grid.columns[column]?.mark}`]}
              class:number={(cell?.now ?? cell?.was)?.isNumber}
              class:commented={cell?.now?.comment}
              aria-selected={isSpot}
              data-row={line}
              data-column={column}
              style:left="{gutter + edge(column)}px"
              style:width="{edge(column + 1) - edge(column)}px"
            >
              {#if cell}{@render value(cell)}{/if}
            </div>
          {/each}
        {:else}
          <div role="gridcell" class="folded" data-fold={line.start} style:width="{width}px">
            <UnfoldVertical />{count(line.end - line.start, 'unchanged row')}
          </div>
        {/if}
      </div>
    {/each}
  </div>
</div>
