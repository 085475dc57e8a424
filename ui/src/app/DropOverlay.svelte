<script lang="ts">
  import { ArrowDownToLine } from '../lib/icons';
  import { drag } from './drag.svelte';
  import { describeDrop } from './drops';
  import { dropReceiver } from './events';

  const words = $derived(drag.places.length > 0 && describeDrop(drag.places, dropReceiver()));
</script>

{#if words}
  <div class="overlay" role="status" aria-label="Drop">
    <div class="fill">
      <span><ArrowDownToLine /></span>
      <p class="title wrap">{words.title}</p>
      <p class="muted">{words.detail}</p>
    </div>
  </div>
{/if}

<style>
  .overlay {
    position: fixed;
    z-index: 30;
    inset: 0;
    display: flex;
    padding: var(--space-4);
    background: var(--chrome);
    pointer-events: none;
  }
  .fill {
    align-items: center;
    justify-content: center;
    gap: var(--space-1);
    padding: var(--space-6);
    border: 2px dashed var(--accent-ink);
    border-radius: var(--radius-l);
    background: var(--accent-soft);
    text-align: center;
  }
  span {
    display: flex;
    margin-bottom: var(--space-3);
    padding: var(--space-4);
    border-radius: 50%;
    background: var(--accent);
    color: white;
  }
  span :global(svg.lucide) {
    width: 28px;
    height: 28px;
  }
  .title {
    max-width: 640px;
    font-size: var(--text-xl);
    font-weight: 600;
  }
</style>
