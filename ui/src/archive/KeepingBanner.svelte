<!-- What needs saying about automatic saving. -->
<script lang="ts">
  import { perform } from '../app/actions';
  import Button from '../components/Button.svelte';
  import Notice from '../components/Notice.svelte';
  import { Query } from '../lib/query.svelte';
  import { sheets } from '../lib/sheets.svelte';
  import RestoreSheet from '../restoring/RestoreSheet.svelte';
  import VerifySheet from '../upkeep/VerifySheet.svelte';
  import { resume, saver, setAutomatic, setKeeping } from './keeping.svelte';
  import type { Tab } from './tab.svelte';

  const { tab }: { tab: Tab } = $props();
  const keeping = $derived(tab.link?.keeping);
  // The timeline and the other banners say these better.
  const trouble = $derived(tab.statusFailure || tab.link?.interruptedRestore ? null : tab.link?.trouble);

  const remembered = new Query('Asking the keyring', (job) =>
    tab.hasPassword && keeping?.automatic ? job.call('isPasswordRemembered', tab.current) : undefined,
  );

  async function goBack() {
    const [version, undoBefore] = [tab.find(keeping?.beforeSweeping), tab.undo];
    if (version) await sheets.open(RestoreSheet, { tab, version, paths: [] });
    // Only a restore that was carried out leaves something new to undo.
    if (tab.undo !== undoBefore) await setKeeping(tab.id, 'sweepingSeen');
  }
</script>

{#if keeping?.beforeSweeping}
  {@const before = tab.find(keeping.beforeSweeping)}
  <Notice tone="caution" shape="banner">
    <strong>Most of the folder was deleted or rewritten.</strong>
    {before ? `Version ${before.number} has it as it was before.` : ''}
    {#snippet actions()}
      {#if before}<Button size="small" onclick={goBack}>Go back to it…</Button>{/if}
      <Button size="small" onclick={() => setKeeping(tab.id, 'sweepingSeen')}>Dismiss</Button>
    {/snippet}
  </Notice>
{:else if trouble}
  <Notice tone="danger" shape="banner">
    <strong>Saving automatically has failed.</strong>
    <span class="selectable">{trouble}.</span> Sheaf keeps trying.
  </Notice>
{:else if keeping?.damaged}
  <Notice tone="danger" shape="banner">
    <strong>The last check found damage.</strong>
    {#snippet actions()}
      <Button size="small" onclick={() => sheets.open(VerifySheet, { tab })}>Check again…</Button>
    {/snippet}
  </Notice>
{:else if keeping?.automatic && saver.isPaused}
  <Notice tone="caution" shape="banner">
    <strong>Saving automatically is paused.</strong>
    {#snippet actions()}<Button size="small" onclick={resume}>Resume</Button>{/snippet}
  </Notice>
{:else if remembered.value === false}
  <Notice shape="banner">
    <strong>Automatic saves stop when Sheaf quits,</strong> until you type the password again.
    {#snippet actions()}<Button size="small" onclick={() => perform('password')}>
        Remember it…
      </Button>{/snippet}
  </Notice>
{:else if keeping?.automatic === null && tab.hasHistory && tab.format === 'jcf'}
  <Notice shape="banner">
    <strong>Keep every version without being asked?</strong>
    Sheaf then saves also when this window is closed, and after a restart.
    {#snippet actions()}
      <Button size="small" onclick={() => setAutomatic(tab.id, true)}>Turn on</Button>
      <Button size="small" look="quiet" onclick={() => setAutomatic(tab.id, false)}>No, thanks</Button>
    {/snippet}
  </Notice>
{/if}
