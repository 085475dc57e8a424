<!-- Goes from change to change, and round to the first. -->
<script lang="ts">
  import Button from '../../components/Button.svelte';
  import { ArrowDown, ArrowUp } from '../../lib/icons';
  import { count, number } from '../../lib/words';

  /** `current` is -1 until a change has been gone to. */
  const { total, current, ongo }: { total: number; current: number; ongo: (index: number) => void } =
    $props();
</script>

{#if total > 0}
  <div class="row" role="group" aria-label="Changes in the file">
    <span class="figure muted small" role="status">
      {current < 0 ? count(total, 'change') : `${number(current + 1)} of ${number(total)}`}
    </span>
    <Button
      look="quiet"
      size="small"
      icon={ArrowUp}
      label="Previous change"
      onclick={() => ongo((Math.max(current, 0) + total - 1) % total)}
    />
    <Button
      look="quiet"
      size="small"
      icon={ArrowDown}
      label="Next change"
      onclick={() => ongo((current + 1) % total)}
    />
  </div>
{/if}

<style>
  div {
    flex: none;
    gap: 0;
  }
  span {
    margin-right: var(--space-1);
  }
</style>
