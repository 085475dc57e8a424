<script lang="ts" generics="Value extends string">
  import { Tabs } from 'bits-ui';

  interface Props {
    label: string;
    value: Value;
    tabs: { value: Value; label: string }[];
    /** The id of the element that shows the chosen tab. */
    panel: string;
  }

  let { label, value = $bindable(), tabs, panel }: Props = $props();
</script>

<div class="tabs">
  <Tabs.Root bind:value={() => value, (chosen) => (value = chosen as Value)}>
    <Tabs.List aria-label={label}>
      {#each tabs as tab (tab.value)}
        <Tabs.Trigger value={tab.value}>
          {#snippet child({ props })}<button {...props} aria-controls={panel}>{tab.label}</button>{/snippet}
        </Tabs.Trigger>
      {/each}
    </Tabs.List>
  </Tabs.Root>
</div>

<style>
  .tabs {
    flex: none;
  }
  .tabs :global([role='tablist']) {
    display: flex;
    gap: var(--space-4);
  }
  button {
    height: var(--bar);
    border-block: 2px solid transparent;
    color: var(--muted);
    font-weight: 500;
    outline-offset: -6px;
    margin-inline: -6px;
    padding-inline: 6px;
  }
  button:hover,
  button[aria-selected='true'] {
    color: var(--ink);
  }
  button[aria-selected='true'] {
    border-bottom-color: var(--accent);
  }
</style>
