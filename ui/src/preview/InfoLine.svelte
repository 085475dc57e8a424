<!-- The line above a preview: a few facts, and the controls of the view. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    /** What matters most, and so gives way last. */
    lead?: Snippet;
    facts: (string | null | undefined | false)[];
    children?: Snippet;
  }

  const { lead, facts, children }: Props = $props();
  const text = $derived(facts.filter(Boolean).join(' · '));
</script>

<div class="bar">
  {@render lead?.()}
  <span class="grow clip muted small" title={text}>{text}</span>
  {@render children?.()}
</div>

<style>
  div {
    height: 36px;
    padding-right: var(--space-2);
  }
</style>
