<!-- A panel's headline figures, with its buttons beside them. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { figures, children }: { figures: Record<string, string>; children?: Snippet } = $props();
</script>

<div class="row head">
  <dl>
    {#each Object.entries(figures) as [name, value] (name)}
      <div>
        <dt class="muted small">{name}</dt>
        <dd class="figure">{value}</dd>
      </div>
    {/each}
  </dl>
  <div class="row">{@render children?.()}</div>
</div>

<style>
  .head {
    flex-wrap: wrap;
    justify-content: space-between;
    gap: var(--space-3) var(--space-5);
  }
  dl {
    display: flex;
    gap: var(--space-6);
  }
  dd {
    font-size: var(--text-xl);
    font-weight: 600;
    line-height: 1.25;
    letter-spacing: -0.01em;
  }
</style>
