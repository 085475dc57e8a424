<!-- One bar that shows how a whole is divided, in shades of the accent. -->
<script lang="ts">
  const { parts }: { parts: { name: string; amount: number; label: string }[] } = $props();
  const SHADES = [100, 62, 38, 22, 12];
  const shown = $derived(parts.filter(({ amount }) => amount > 0));
  const shade = (index: number) => `color-mix(in srgb, var(--accent) ${SHADES[index] ?? 0}%, var(--line))`;
</script>

<div class="stack">
  <div class="whole">
    {#each shown as part, index (part.name)}<span
        style:flex-grow={part.amount}
        style:background={shade(index)}
      ></span>{/each}
  </div>
  <ul class="row small">
    {#each shown as part, index (part.name)}
      <li class="row">
        <span class="key" style:background={shade(index)}></span>{part.name}
        <span class="muted">{part.label}</span>
      </li>
    {/each}
  </ul>
</div>

<style>
  .whole {
    display: flex;
    gap: 2px;
    height: 10px;
    overflow: hidden;
    border-radius: 5px;
  }
  .whole span {
    min-width: 3px;
  }
  ul {
    flex-wrap: wrap;
    gap: var(--space-1) var(--space-4);
  }
  li {
    gap: 6px;
  }
  .key {
    width: 9px;
    height: 9px;
    border-radius: 50%;
  }
</style>
