<!-- A list inside a sheet or a panel, as tall as its rows up to a limit. -->
<script lang="ts" generics="Item">
  import type { Snippet } from 'svelte';
  import List, { ROW_HEIGHT } from './List.svelte';

  interface Props {
    label: string;
    items: Item[];
    row: Snippet<[Item]>;
    maxRows?: number;
  }

  const { label, items, row: itemRow, maxRows = 6 }: Props = $props();
  // Half a row more shows that the list goes on.
  const rows = $derived(Math.min(items.length, maxRows + 0.5));
</script>

{#if items.length > 0}
  <div class="well" style:height="{rows * ROW_HEIGHT + 10}px">
    <List {label} count={items.length}>
      {#snippet row(index)}{@render itemRow(items[index] as Item)}{/snippet}
    </List>
  </div>
{/if}

<style>
  .well {
    display: flex;
    flex: none;
  }
</style>
