<!-- All of the chosen cell: its address, and its value, formula and comment before and after. -->
<script lang="ts">
  import type { CellValue, GridLine, GridRow } from '../../../shell';
  import MarkChip from '../MarkChip.svelte';
  import { columnName, rowName } from './layout';

  const {
    row,
    column,
    position,
  }: { row: GridRow | undefined; column: GridLine | undefined; position: number } = $props();
  const cell = $derived(row?.cells.find((candidate) => candidate.column === position));

  function inFull(value: CellValue | null | undefined) {
    return [value?.text, value?.formula, value?.comment && `Comment: ${value.comment}`]
      .filter(Boolean)
      .join('   ');
  }

  function deed(line: GridLine, what: string, name: (line: GridLine) => string) {
    if (line.mark === 'movedHere') return `Was ${what} ${name({ ...line, new: null })}`;
    return `${line.mark === 'added' ? 'New' : 'Deleted'} ${what}`;
  }
</script>

<div class="cell-bar row" role="status">
  <strong class="figure small">{row && columnName(column) + rowName(row.line)}</strong>
  <p class="grow wrap selectable">
    {#if cell?.mark === 'edited' || cell?.mark === 'restyled'}
      {#if cell.was}<del>{inFull(cell.was)}</del>{:else}<span class="muted">Empty</span>{/if}
      →
      {#if cell.now}<ins>{inFull(cell.now)}</ins>{:else}<span class="muted">Empty</span>{/if}
    {:else}
      {inFull(cell?.now ?? cell?.was)}
    {/if}
  </p>
  {#if row}<MarkChip mark={row.line.mark} text={deed(row.line, 'row', rowName)} />{/if}
  {#if column}<MarkChip mark={column.mark} text={deed(column, 'column', columnName)} />{/if}
</div>

<style>
  div {
    flex: none;
    min-height: 32px;
    padding: var(--space-1) var(--space-3);
    border-bottom: 1px solid var(--line);
  }
  strong {
    min-width: 32px;
  }
  p {
    max-height: 4.4em;
    overflow: auto;
  }
  ins,
  del {
    white-space: pre-wrap;
  }
</style>
