<script lang="ts">
  import { DropdownMenu } from 'bits-ui';
  import { Check } from '../lib/icons';
  import { popup, type MenuItem } from '../lib/popup.svelte';

  function run(item: MenuItem) {
    popup.close();
    item.run();
  }
</script>

{#each popup.current ? [popup.current] : [] as menu (menu)}
  <DropdownMenu.Root open onOpenChange={(open) => !open && popup.current === menu && popup.close()}>
    <DropdownMenu.Content
      class="popup-menu"
      aria-label="Actions"
      customAnchor={{ getBoundingClientRect: () => menu.area }}
      align="start"
      sideOffset={4}
      collisionPadding={8}
      preventScroll={false}
      loop
      onCloseAutoFocus={(event) => event.preventDefault()}
    >
      {#each menu.groups as group, index (group)}
        {#if index > 0}<DropdownMenu.Separator />{/if}
        {#each group as item (item)}
          <DropdownMenu.Item onSelect={() => run(item)} textValue={item.label}>
            {#snippet child({ props })}
              <div
                {...props}
                class="row item"
                class:danger={item.danger}
                role={item.checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
                aria-checked={item.checked}
              >
                <item.icon /><span class="grow clip">{item.label}</span>
                {#if item.checked}<Check />{/if}
              </div>
            {/snippet}
          </DropdownMenu.Item>
        {/each}
      {/each}
    </DropdownMenu.Content>
  </DropdownMenu.Root>
{/each}

<style>
  :global(.popup-menu) {
    z-index: 20;
    min-width: 210px;
    max-width: 340px;
    max-height: var(--bits-dropdown-menu-content-available-height);
    overflow-y: auto;
    padding: var(--space-1);
    border-radius: 10px;
    outline: none;
    background: var(--raised);
    box-shadow: var(--shadow-l);
  }
  :global(.popup-menu [data-dropdown-menu-separator]) {
    height: 1px;
    margin: var(--space-1) var(--space-2);
    background: var(--line);
  }
  .item {
    height: 28px;
    padding: 0 var(--space-2);
    border-radius: 6px;
    outline: none;
  }
  .item:not(.danger, [data-highlighted]) :global(svg) {
    color: var(--muted);
  }
  .danger {
    color: var(--removed);
  }
  .item[data-highlighted] {
    background: var(--accent);
    color: white;
  }
</style>
