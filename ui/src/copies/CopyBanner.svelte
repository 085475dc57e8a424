<!-- Offers to combine with a copy that has versions which this archive lacks. -->
<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Notice from '../components/Notice.svelte';
  import { X } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { sheets } from '../lib/sheets.svelte';
  import type { Place } from '../shell';
  import CombineSheet from './CombineSheet.svelte';

  const { tab }: { tab: Tab } = $props();
  let dismissed = $state.raw<number[]>([]);

  const beside = new Query('Looking for copies', (job) => job.call('conflictedCopies', tab.current));
  const other = $derived(beside.value?.find(({ id }) => !dismissed.includes(id)));

  const dismiss = ({ id }: Place) => (dismissed = [...dismissed, id]);
</script>

<svelte:window onfocus={beside.retry} />

{#if other}
  <Notice tone="caution" shape="banner">
    <strong>“{other.name}” has versions that this archive lacks.</strong> It lies in the same folder.
    {#snippet actions()}
      <Button size="small" onclick={() => sheets.open(CombineSheet, { tab, other })}>Combine…</Button>
      <Button look="quiet" size="small" icon={X} label="Not now" onclick={() => dismiss(other)} />
    {/snippet}
  </Notice>
{:else if tab.secondCopy?.isAhead}
  <Notice tone="caution" shape="banner">
    <strong>The second copy has versions that this archive lacks.</strong> Copying waits until they are
    combined.
    {#snippet actions()}
      <Button size="small" onclick={() => sheets.open(CombineSheet, { tab })}>Combine…</Button>
    {/snippet}
  </Notice>
{/if}
