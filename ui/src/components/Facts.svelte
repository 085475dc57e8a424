<script lang="ts">
  /** Names and values; those without a value are left out. */
  const { facts }: { facts: Record<string, string | null | undefined | false> } = $props();
</script>

<dl>
  {#each Object.entries(facts).filter(([, value]) => value) as [name, value] (name)}
    <dt class="muted">{name}</dt>
    <dd class="wrap selectable">{value}</dd>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: var(--space-1) var(--space-4);
  }
</style>
