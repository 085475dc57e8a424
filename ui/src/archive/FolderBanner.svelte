<!-- What needs saying about the linked folder. Each notice stays for as long as it is true. -->
<script lang="ts">
  import Button from '../components/Button.svelte';
  import Disclosure from '../components/Disclosure.svelte';
  import Notice from '../components/Notice.svelte';
  import SkippedList from '../components/SkippedList.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { count } from '../lib/words';
  import { outcome } from '../restoring/restoring';
  import { announce } from '../saving/announce';
  import type { LinkedFolder, Place } from '../shell';
  import type { Tab } from './tab.svelte';

  const { tab, link }: { tab: Tab; link: LinkedFolder } = $props();
  const unreadable = $derived(tab.unreadable);

  function linkTo(folder: Place) {
    return tab.attempt('Linking', 'The folder was not linked', (job) =>
      job.call('setLink', { archive: tab.id, folder: folder.id, filter: link.filter }),
    );
  }

  async function saveAsEmpty() {
    const saved = await tab.attempt('Saving', 'The version was not saved', (job) =>
      job.call('commit', {
        archive: tab.id,
        from: null,
        message: '',
        ticks: null,
        allowEmpty: true,
        dryRun: false,
      }),
    );
    if (saved) announce(tab, saved);
  }

  async function catchUp() {
    const done = await tab.attempt('Updating the folder', 'The folder was not updated', (job) =>
      job.call('restore', { archive: tab.id, version: null, paths: [], to: null, dryRun: false }),
    );
    if (done) toasts.show({ tone: 'success', title: 'The folder is up to date', detail: outcome(done) });
  }
</script>

{#if link.movedTo}
  {@const movedTo = link.movedTo}
  <Notice tone="caution" shape="banner">
    <strong>Was the folder moved?</strong>
    <bdi>{link.folder.name}</bdi> is gone, and <bdi>{movedTo.path}</bdi> has its files.
    {#snippet actions()}
      <Button size="small" onclick={() => linkTo(movedTo)}>Use that folder</Button>
    {/snippet}
  </Notice>
{:else if tab.statusFailure?.code === 'linkEmpty'}
  <Notice tone="caution" shape="banner">
    <strong>Is the disk unplugged?</strong> The folder is suddenly empty, so nothing is being saved.
    {#snippet actions()}
      <Button size="small" onclick={saveAsEmpty}>I deleted everything</Button>
      {#if tab.hasContents}<Button size="small" onclick={catchUp}>Bring the files back</Button>{/if}
    {/snippet}
  </Notice>
{:else if tab.status?.versionsVanished}
  <Notice tone="caution" shape="banner">
    <strong>This archive has lost versions.</strong> An older copy may have been put in its place. The work that
    your folder still has counts as unsaved: save it.
  </Notice>
{:else if tab.status?.behind && tab.hasContents && !link.interruptedRestore}
  <Notice shape="banner">
    <strong>The archive has {count(tab.status.behind, 'change')} that your folder lacks.</strong>
    Your own changes stay.
    {#snippet actions()}
      <Button size="small" onclick={catchUp}>Bring the folder up to date</Button>
    {/snippet}
  </Notice>
{/if}
{#if unreadable.length > 0}
  <Notice tone="caution" shape="banner">
    <strong>{count(unreadable.length, 'item')} cannot be saved just now.</strong>
    {#if unreadable.length === 1}
      <bdi>{unreadable[0]?.path}</bdi>: {unreadable[0]?.detail}.
    {:else}
      Everything else is.
      <Disclosure label="Show them"><SkippedList label="Not saved" items={unreadable} /></Disclosure>
    {/if}
  </Notice>
{/if}
