<!-- The line above a preview: a few facts, and the controls of the view. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { facts, children }: { facts: (string | null | undefined | false)[]; children?: Snippet } = $props();
  const text = $derived(facts.filter(Boolean).join(' · '));
</script>

<div class="bar">
  <span class="grow clip muted small" title={text}>{text}</span>
  {@render children?.()}
</div>

<style>
  div {
    height: 36px;
    padding-right: var(--space-2);
  }
</style>
