<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Icon } from '../lib/icons';

  interface Props {
    icon: Icon;
    title: string;
    text?: string;
    failed?: boolean;
    children?: Snippet;
  }

  const { icon: Glyph, title, text, failed, children }: Props = $props();
</script>

<div class="empty fill" role={failed ? 'alert' : undefined}>
  <span class="glyph" class:failed><Glyph /></span>
  <h2 class="wrap">{title}</h2>
  {#if text}<p class="muted wrap" class:selectable={failed}>{text}</p>{/if}
  {#if children}<div class="row">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    align-items: center;
    justify-content: center;
    gap: var(--space-1);
    padding: var(--space-5);
    text-align: center;
  }
  .glyph {
    display: flex;
    margin-bottom: var(--space-2);
    padding: var(--space-3);
    border-radius: 50%;
    background: var(--sunken);
    color: var(--muted);
  }
  .glyph :global(svg.lucide) {
    width: 22px;
    height: 22px;
  }
  .failed {
    background: var(--removed-soft);
    color: var(--removed);
  }
  h2,
  p {
    max-width: 420px;
  }
  .row {
    flex-wrap: wrap;
    justify-content: center;
    margin-top: var(--space-3);
  }
</style>
