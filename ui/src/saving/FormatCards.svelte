<script lang="ts">
  import { FORMATS } from '../lib/formats';
  import type { Format } from '../shell';

  let { formats, format = $bindable() }: { formats: Format[]; format: Format } = $props();
  // Docbase is an option of the Codebase card.
  const card = $derived(format === 'docbase' ? 'codebase' : format);
</script>

<div class="stack">
  <div class="cards" role="radiogroup" aria-label="Format">
    {#each formats as choice (choice)}
      {@const words = FORMATS[choice]}
      <label class:chosen={choice === card}>
        <input type="radio" name="format" checked={choice === card} onchange={() => (format = choice)} />
        <words.icon />
        <strong>{words.name}</strong>
        <span class="muted small">{words.purpose}</span>
      </label>
    {/each}
  </div>
  <p class="muted small">{FORMATS[format].detail}</p>
</div>

<style>
  .cards {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    gap: var(--space-2);
  }
  label {
    position: relative;
    display: flex;
    flex-direction: column;
    padding: 10px;
    border-radius: 9px;
    background: var(--surface);
    box-shadow: inset 0 0 0 1px var(--line);
  }
  label:hover {
    box-shadow: inset 0 0 0 1px var(--line-strong);
  }
  label :global(svg.lucide) {
    width: 20px;
    height: 20px;
    margin-bottom: 6px;
    color: var(--muted);
  }
  label.chosen {
    background: var(--accent-soft);
    box-shadow: inset 0 0 0 1.5px var(--accent-ink);
  }
  .chosen :global(svg.lucide) {
    color: var(--accent-ink);
  }
  label:has(:focus-visible) {
    outline: 2px solid var(--accent-ink);
    outline-offset: 1px;
  }
  span {
    line-height: 1.3;
  }
  label input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border-radius: 0;
    opacity: 0;
  }
</style>
