<script lang="ts">
  import type { Snippet } from 'svelte';

  /** The label names the first control inside. */
  const { label, hint, children }: { label: string; hint?: string; children: Snippet } = $props();
</script>

<div class="field">
  <label class="field">
    <span class="name">{label}</span>
    <span class="row">{@render children()}</span>
  </label>
  {#if hint}<p class="muted small">{hint}</p>{/if}
</div>

<style>
  .field {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: var(--space-1);
    min-width: 0;
  }
  .name {
    font-weight: 500;
  }
</style>
