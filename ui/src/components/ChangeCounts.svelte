<script lang="ts">
  import { changesInWords, number, total } from '../lib/words';
  import type { Counts } from '../shell';

  const { counts }: { counts: Counts } = $props();
  const edited = $derived(counts.modified + counts.renamed);
</script>

{#if total(counts) > 0}
  <span
    class="counts figure small"
    role="img"
    aria-label={changesInWords(counts)}
    title={changesInWords(counts)}
  >
    {#if counts.added}<span class="added">+{number(counts.added)}</span>{/if}
    {#if edited}<span class="edited">~{number(edited)}</span>{/if}
    {#if counts.deleted}<span class="deleted">−{number(counts.deleted)}</span>{/if}
  </span>
{/if}

<style>
  .counts {
    display: inline-flex;
    gap: 5px;
    font-weight: 500;
  }
  .added {
    color: var(--added);
  }
  .edited {
    color: var(--caution);
  }
  .deleted {
    color: var(--removed);
  }
</style>
