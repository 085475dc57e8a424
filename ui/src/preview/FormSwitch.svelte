<!-- Chooses between the two ways to show a CSV or a Markdown file. -->
<script lang="ts">
  import Segmented from '../components/Segmented.svelte';
  import { BookOpenText, FileCode, Table } from '../lib/icons';
  import type { DocumentForm } from '../shell';
  import { viewing } from './viewing.svelte';

  const { form }: { form: DocumentForm | null } = $props();
</script>

{#if form === 'table' || form === 'markdown'}
  <Segmented
    label="Show as"
    segments={[
      form === 'table'
        ? { value: 'document', label: 'Table', icon: Table }
        : { value: 'document', label: 'Formatted', icon: BookOpenText },
      { value: 'text', label: 'Plain text', icon: FileCode },
    ]}
    bind:value={viewing[form]}
  />
{/if}
