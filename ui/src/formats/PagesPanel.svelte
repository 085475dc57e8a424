<script lang="ts">
  import { perform } from '../app/actions';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import { copy } from '../lib/desktop';
  import { ChevronLeft, ChevronRight, Copy } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { count, number } from '../lib/words';
  import { call } from '../shell';

  const { tab }: { tab: Tab } = $props();
  let typed = $state<number | null>(1);
  let pages = $state(1);
  const current = $derived(Math.max(1, Math.min(pages, Math.floor(typed ?? 1))));
  const page = new Query('Reading', (job) =>
    job.call('babelPage', { archive: tab.current, number: current }),
  );
  $effect(() => {
    if (page.value) pages = page.value.pages;
  });

  const copyAll = () =>
    toasts.attempt('Nothing was copied', async () => {
      await call('copyBabel', tab.id);
      toasts.show({ tone: 'success', title: `Copied ${count(pages, 'page')}` });
    });
</script>

<div class="row controls">
  <Button
    icon={ChevronLeft}
    label="Previous page"
    disabled={current <= 1}
    onclick={() => (typed = current - 1)}
  />
  <input type="number" aria-label="Page" min="1" max={pages} bind:value={typed} />
  <Button
    icon={ChevronRight}
    label="Next page"
    disabled={current >= pages}
    onclick={() => (typed = current + 1)}
  />
  <span class="grow muted figure">of {number(pages)}</span>
  <Button onclick={() => perform('babelText')}>Paste…</Button>
  <Button
    disabled={!page.value || page.value.partial}
    onclick={() => copy(`${page.value?.text}\n`, `page ${current}`)}
  >
    Copy page
  </Button>
  <Button look="primary" icon={Copy} onclick={copyAll}>Copy all</Button>
</div>
<Loaded query={page} failure="The page could not be read">
  {#snippet children({ text, partial })}
    {#if partial}<Notice>Only the start of this page is shown, because it is very long.</Notice>{/if}
    <textarea class="mono" aria-label="Page {current}" readonly value={text}></textarea>
  {/snippet}
</Loaded>

<style>
  .controls {
    flex-wrap: wrap;
  }
  .controls input {
    width: 76px;
  }
  textarea {
    flex: 1;
    padding: var(--space-4);
    border-color: var(--line);
    background: var(--chrome);
    /* A space is a digit, so none may vanish at the end of a line. */
    white-space: break-spaces;
    word-break: break-all;
  }
</style>
