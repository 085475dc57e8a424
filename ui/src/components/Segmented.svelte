<script lang="ts" generics="Value extends string">
  import { RadioGroup } from 'bits-ui';
  import type { Icon } from '../lib/icons';

  interface Props {
    label: string;
    value: Value;
    /** A segment with an icon shows the icon alone. */
    segments: { value: Value; label: string; icon?: Icon }[];
  }

  let { label, value = $bindable(), segments }: Props = $props();
</script>

<div class="segmented">
  <RadioGroup.Root
    aria-label={label}
    orientation="horizontal"
    bind:value={() => value, (chosen) => (value = chosen as Value)}
  >
    {#each segments as segment (segment.value)}
      <RadioGroup.Item
        type="button"
        value={segment.value}
        aria-label={segment.label}
        title={segment.icon && segment.label}
      >
        {#if segment.icon}<segment.icon />{:else}{segment.label}{/if}
      </RadioGroup.Item>
    {/each}
  </RadioGroup.Root>
</div>

<style>
  .segmented {
    display: flex;
    flex: none;
  }
  .segmented > :global(*) {
    display: flex;
    padding: 2px;
    border-radius: var(--radius-m);
    background: var(--sunken);
  }
  .segmented :global(button) {
    display: flex;
    align-items: center;
    height: 22px;
    padding: 0 var(--space-2);
    border-radius: 5px;
    color: var(--muted);
    font-size: var(--text-s);
    font-weight: 500;
    white-space: nowrap;
  }
  .segmented :global([aria-checked='true']) {
    background: var(--raised);
    box-shadow: var(--shadow-s);
    color: var(--ink);
  }
</style>
