<!-- What needs saying about the archive as a whole. -->
<script lang="ts">
  import { perform } from '../app/actions';
  import Button from '../components/Button.svelte';
  import Notice from '../components/Notice.svelte';
  import { X } from '../lib/icons';
  import { toasts } from '../lib/toasts.svelte';
  import { sheets } from '../lib/sheets.svelte';
  import { count } from '../lib/words';
  import { Query } from '../lib/query.svelte';
  import CompactBanner from '../upkeep/CompactBanner.svelte';
  import { transferObjects } from '../formats/store';
  import type { Summary } from '../shell';
  import FolderBanner from './FolderBanner.svelte';
  import NamesSheet from './NamesSheet.svelte';
  import type { Tab } from './tab.svelte';

  const { tab, summary }: { tab: Tab; summary: Summary } = $props();
  const interrupted = $derived(tab.isWriting ? null : tab.link?.interruptedRestore);
  let adviceIsDismissed = $state(false);

  const readings = $derived(tab.overview?.nameReadings ?? []);
  const chooseNames = () => sheets.open(NamesSheet, { tab, readings });

  const store = new Query('Looking in the store', (job) =>
    tab.format === 'snug' ? job.call('storeStatus', tab.current) : undefined,
  );

  function settleRestore(version: string) {
    const paths = interrupted?.paths ?? [];
    return tab.attempt('Restoring', 'The folder was not restored', async (job) => {
      await job.call('restore', { archive: tab.id, version, paths, to: null, dryRun: false });
      toasts.show({ tone: 'success', title: 'The folder is whole again' });
    });
  }
</script>

{#snippet dismiss()}
  <Button look="quiet" size="small" icon={X} label="Not now" onclick={() => (adviceIsDismissed = true)} />
{/snippet}

{#if tab.link}<FolderBanner {tab} link={tab.link} />{/if}
{#if interrupted}
  <Notice tone="caution" shape="banner">
    <strong>A restore was interrupted.</strong> The folder may be half old and half new. Nothing is lost.
    {#snippet actions()}
      <Button size="small" onclick={() => settleRestore(interrupted.before)}>Undo it</Button>
      <Button size="small" onclick={() => settleRestore(interrupted.target)}>Finish it</Button>
    {/snippet}
  </Notice>
{:else if store.value?.missing.length}
  <Notice tone="caution" shape="banner">
    <strong>Your store lacks {count(store.value.missing.length, 'object')}.</strong>
    Their files are listed, but cannot be opened or extracted.
    {#snippet actions()}
      <Button size="small" onclick={() => transferObjects(tab, 'pull')}>Fetch from another store…</Button>
    {/snippet}
  </Notice>
{:else if readings[0] && !adviceIsDismissed}
  <Notice shape="banner">
    <strong>Do the names look right?</strong>
    This ZIP does not say which alphabet they are in. They are read as {readings[0].label}.
    {#snippet actions()}
      <Button size="small" onclick={chooseNames}>Choose another…</Button>
      {@render dismiss()}
    {/snippet}
  </Notice>
{:else if summary.overHistoryLimit && !adviceIsDismissed}
  <Notice tone="caution" shape="banner">
    <strong>The history has outgrown its limit.</strong> Nothing is removed unless you ask.
    {#snippet actions()}
      <Button size="small" onclick={() => perform('cleanUp')}>Clean up…</Button>
      {@render dismiss()}
    {/snippet}
  </Notice>
{:else if !adviceIsDismissed}
  <CompactBanner {tab} {summary} {dismiss} />
{/if}
