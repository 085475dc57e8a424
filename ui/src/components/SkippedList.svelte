<script lang="ts">
  import type { Skipped } from '../shell';
  import BoxedList from './BoxedList.svelte';

  const { label, items }: { label: string; items: Pick<Skipped, 'path' | 'detail'>[] } = $props();
</script>

<BoxedList {label} {items} maxRows={4}>
  {#snippet row({ path, detail })}
    <span class="clip grow" title={path}>{path}</span>
    <span class="clip muted small reason" title={detail}>{detail}</span>
  {/snippet}
</BoxedList>

<style>
  .reason {
    max-width: 60%;
  }
</style>
