<script lang="ts">
  import { FileImage } from '../../../lib/icons';
  import { Query } from '../../../lib/query.svelte';
  import type { DocumentId } from '../../../shell';

  const { document, id, description }: { document: DocumentId; id: string; description: string } = $props();
  const picture = new Query('Reading', (job) => job.call('documentPicture', { document, id }));
  let broken = $state<string>();
</script>

{#if picture.value && picture.value !== broken}
  <img
    src={picture.value}
    alt={description || 'A picture'}
    onerror={() => (broken = picture.value ?? undefined)}
  />
{:else}
  <span class="row muted small"><FileImage />{description || 'A picture'}</span>
{/if}

<style>
  img {
    display: block;
    max-width: 100%;
    max-height: var(--picture-height, 320px);
    border-radius: var(--radius-s);
    /* Drawings with no background of their own were made for white paper. */
    background: white;
  }
  span {
    padding: var(--space-3);
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius-s);
  }
</style>
