<script lang="ts">
  import type { Snippet } from 'svelte';
  import { ChevronDown, ChevronRight } from '../lib/icons';

  const { label, children }: { label: string; children: Snippet } = $props();
  let isOpen = $state(false);
</script>

<div class="stack">
  <button type="button" class="row muted" aria-expanded={isOpen} onclick={() => (isOpen = !isOpen)}>
    {#if isOpen}<ChevronDown />{:else}<ChevronRight />{/if}{label}
  </button>
  {#if isOpen}{@render children()}{/if}
</div>

<style>
  button {
    align-self: start;
    gap: var(--space-1);
    border-radius: var(--radius-s);
    font-weight: 500;
  }
  button:hover {
    color: var(--ink);
  }
</style>
