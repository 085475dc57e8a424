<script lang="ts">
  import Field from '../components/Field.svelte';
  import FolderField from './FolderField.svelte';
  import type { Target } from './target.svelte';

  const { target, label = 'Name' }: { target: Target; label?: string } = $props();
</script>

<div class="fields">
  <Field {label}>
    <input
      type="text"
      spellcheck="false"
      data-first
      bind:value={() => target.name, (name) => (target.typed = name)}
    />
    {#if target.ending}<span class="muted ending" aria-hidden="true">{target.ending}</span>{/if}
  </Field>
  <FolderField
    label="Place"
    title="Choose where it goes"
    placeholder={target.near.parent}
    near={target.near}
    bind:folder={target.folder}
  />
</div>

<style>
  .fields {
    display: flex;
    gap: var(--space-4);
  }
  .ending {
    margin-left: -4px;
  }
</style>
