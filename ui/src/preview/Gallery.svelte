<!-- The photos of one folder, as thumbnails. -->
<script lang="ts">
  import Scroller from './Scroller.svelte';
  import Lazy from './Lazy.svelte';
  import type { Source } from './source';
  import Thumbnail from './Thumbnail.svelte';
  import { viewing } from './viewing.svelte';

  const { source, photos }: { source: Source; photos: string[] } = $props();
  const TILE = 132;
  const perRow = $derived(Math.max(2, Math.floor((viewing.width - 20) / TILE)));
  const rows = $derived(
    Array.from({ length: Math.ceil(photos.length / perRow) }, (_, row) =>
      photos.slice(row * perRow, (row + 1) * perRow),
    ),
  );

  function open(path: string) {
    viewing.photos = 'one';
    source.tab.reveal(path);
  }
</script>

<Scroller label="Photos">
  <div class="photos">
    {#each rows as row, index (index)}
      <Lazy height={TILE + 24} isNeeded={false}>
        <div class="line" style:--tiles={perRow}>
          {#each row as path (path)}
            <Thumbnail
              source={{ ...source, path }}
              isCurrent={path === source.path}
              onclick={() => open(path)}
            />
          {/each}
        </div>
      </Lazy>
    {/each}
  </div>
</Scroller>

<style>
  .photos {
    padding: var(--space-2) 0 var(--space-2) var(--space-2);
  }
  .line {
    display: grid;
    grid-template-columns: repeat(var(--tiles), minmax(0, 1fr));
  }
</style>
