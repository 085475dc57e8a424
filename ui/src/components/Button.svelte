<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import type { Icon } from '../lib/icons';

  interface Props extends HTMLButtonAttributes {
    look?: 'plain' | 'primary' | 'danger' | 'quiet';
    size?: 'small' | 'medium' | 'large';
    icon?: Icon;
    /** The name of a button that shows only its icon. */
    label?: string;
  }

  const { look = 'plain', size = 'medium', icon: Glyph, label, children, ...rest }: Props = $props();
</script>

<button type="button" class={[look, size, !children && 'square']} aria-label={label} title={label} {...rest}>
  {#if Glyph}<Glyph />{/if}
  {@render children?.()}
</button>

<style>
  button {
    --height: var(--control);
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--height);
    padding: 0 var(--space-3);
    border-radius: var(--radius-m);
    font-weight: 500;
    white-space: nowrap;
  }
  .small {
    --height: 24px;
    gap: var(--space-1);
    padding: 0 var(--space-2);
  }
  .small :global(svg.lucide) {
    width: 14px;
    height: 14px;
  }
  .large {
    --height: 36px;
    padding: 0 var(--space-4);
  }
  .square {
    width: var(--height);
    padding: 0;
  }
  .plain {
    border: 1px solid var(--line-strong);
    background: var(--raised);
    box-shadow: var(--shadow-s);
  }
  .primary,
  .danger {
    background: var(--accent);
    box-shadow: var(--shadow-s);
    color: white;
  }
  .danger {
    background: var(--danger);
  }
  .quiet :global(svg) {
    color: var(--muted);
  }
  button:hover:enabled {
    background-image: linear-gradient(var(--hover), var(--hover));
  }
  button:active:enabled {
    filter: brightness(0.94);
  }
  button:is(:disabled, [aria-disabled='true']) {
    box-shadow: none;
    opacity: 0.5;
  }
</style>
