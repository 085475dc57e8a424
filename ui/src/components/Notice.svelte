<script lang="ts">
  import type { Snippet } from 'svelte';
  import { CircleAlert, CircleCheck, Info, TriangleAlert } from '../lib/icons';
  import type { Toast } from '../lib/toasts.svelte';

  interface Props {
    tone?: Toast['tone'];
    /** A banner spans its pane, with no corners. */
    shape?: 'box' | 'banner' | 'bare';
    title?: string;
    children?: Snippet;
    actions?: Snippet;
  }

  const { tone = 'info', shape = 'box', title, children, actions }: Props = $props();
  const Glyph = $derived(
    { info: Info, success: CircleCheck, caution: TriangleAlert, danger: CircleAlert }[tone],
  );
</script>

<div class="notice {tone} {shape}" role={tone === 'danger' ? 'alert' : undefined}>
  <div class="message grow">
    <Glyph />
    <div class="grow wrap">
      {#if title}<p><strong>{title}</strong></p>{/if}
      {@render children?.()}
    </div>
  </div>
  {@render actions?.()}
</div>

<style>
  .notice {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius-m);
    background: var(--accent-soft);
    --tint: var(--accent-ink);
  }
  .success {
    background: var(--added-soft);
    --tint: var(--added);
  }
  .caution {
    background: var(--caution-soft);
    --tint: var(--caution);
  }
  .danger {
    background: var(--removed-soft);
    --tint: var(--removed);
  }
  .banner {
    border-bottom: 1px solid var(--line);
    border-radius: 0;
  }
  .bare {
    background: none;
  }
  .message {
    display: flex;
    gap: var(--space-2);
  }
  .message > :global(svg) {
    margin-top: 1px;
    color: var(--tint);
  }
</style>
