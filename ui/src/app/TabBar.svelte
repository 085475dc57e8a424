<script lang="ts">
  import { tabs } from '../archive/tabs.svelte';
  import Button from '../components/Button.svelte';
  import { X } from '../lib/icons';
</script>

<nav aria-label="Open archives">
  {#each tabs.all as tab (tab)}
    <div class="row tab" class:active={tab === tabs.active}>
      <button
        class="clip grow"
        title={tab.place.path}
        aria-current={tab === tabs.active}
        onclick={() => (tabs.active = tab)}
      >
        {tab.place.name}
      </button>
      <Button
        look="quiet"
        size="small"
        icon={X}
        label="Close {tab.place.name}"
        onclick={() => tabs.close(tab)}
      />
    </div>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    overflow-x: auto;
    background: var(--sunken);
    box-shadow: inset 0 -1px var(--line);
  }
  .tab {
    flex: 0 1 210px;
    gap: 0;
    min-width: 96px;
    padding-right: var(--space-1);
    border-right: 1px solid var(--line);
    color: var(--muted);
  }
  .active {
    background: var(--chrome);
    color: var(--ink);
    font-weight: 500;
  }
  button {
    height: 32px;
    padding-left: var(--space-3);
    outline-offset: -2px;
  }
</style>
