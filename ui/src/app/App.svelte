<script lang="ts">
  import { MediaQuery } from 'svelte/reactivity';
  import ArchiveView from '../archive/ArchiveView.svelte';
  import { tabs } from '../archive/tabs.svelte';
  import PopupMenu from '../components/PopupMenu.svelte';
  import ToastCard from '../components/ToastCard.svelte';
  import Home from '../home/Home.svelte';
  import { copy, isMac } from '../lib/desktop';
  import { Copy } from '../lib/icons';
  import { popup } from '../lib/popup.svelte';
  import { setup } from '../lib/setup.svelte';
  import { sheets } from '../lib/sheets.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { call } from '../shell';
  import { enabledActions, perform } from './actions';
  import DropOverlay from './DropOverlay.svelte';
  import { catchUp } from './events';
  import { actionFor, isBrowserKey, UNDO } from './keys';
  import TabBar from './TabBar.svelte';

  const systemIsDark = new MediaQuery('prefers-color-scheme: dark');
  $effect.pre(() => {
    const { theme } = setup.choices;
    document.documentElement.dataset.theme =
      theme !== 'system' ? theme : systemIsDark.current ? 'dark' : 'light';
  });

  // One after another, or an older state of the menu could arrive last.
  let presented: Promise<unknown> = Promise.resolve();
  const frame = $derived(
    JSON.stringify({
      title: tabs.active ? `${tabs.active.place.name} – Sheaf` : 'Sheaf',
      enabled: enabledActions(),
    }),
  );
  $effect(() => {
    const request = JSON.parse(frame);
    presented = presented.finally(() => call('present', request));
  });

  const isTextField = (target: unknown) =>
    target instanceof Element &&
    target.matches('input:is([type=text], [type=password], [type=number]), textarea');

  function oncontextmenu(event: MouseEvent) {
    if (isTextField(event.target) || event.defaultPrevented) return;
    event.preventDefault();
    const selected = getSelection()?.toString();
    if (selected && sheets.stack.length === 0) {
      popup.open(event, [[{ label: 'Copy', icon: Copy, run: () => copy(selected, 'the selection') }]]);
    }
  }

  // A press is acted on once: GTK's menu keeps the keys that it takes from the page, and macOS gives
  // the menu only those that the page has not prevented.
  function onkeydowncapture(event: KeyboardEvent) {
    const shortcuts = isTextField(event.target) ? setup.shortcuts : [...setup.shortcuts, UNDO];
    const action = actionFor(event, shortcuts, isMac);
    if (action || isBrowserKey(event, isMac)) event.preventDefault();
    if (!action) return;
    event.stopPropagation();
    perform(action);
  }
</script>

<!-- Network drives report no changes, so coming back to the window looks again. -->
<svelte:window
  {oncontextmenu}
  {onkeydowncapture}
  onfocus={() => tabs.active?.overview && catchUp(tabs.active.id)}
/>

{#if tabs.all.some((tab) => tab !== tabs.active)}<TabBar />{/if}
{#if tabs.active}
  {#key tabs.active}<ArchiveView tab={tabs.active} />{/key}
{:else}
  <Home />
{/if}

<div class="toasts stack" role="status">
  {#each toasts.shown as toast (toast)}<ToastCard {toast} />{/each}
</div>
{#each sheets.stack as sheet (sheet)}<sheet.component {...sheet.props} />{/each}
<PopupMenu />
{#if sheets.stack.length === 0}<DropOverlay />{/if}

<style>
  .toasts {
    position: fixed;
    z-index: 10;
    right: var(--space-4);
    bottom: 48px;
    width: 380px;
    pointer-events: none;
  }
</style>
