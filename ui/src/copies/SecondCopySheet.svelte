<script lang="ts">
  import { untrack } from 'svelte';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Facts from '../components/Facts.svelte';
  import Notice from '../components/Notice.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { Job } from '../lib/job.svelte';
  import { sheets, type SheetProps } from '../lib/sheets.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { moment } from '../lib/words';
  import { asError } from '../shell';
  import CombineSheet from './CombineSheet.svelte';
  import { PlaceChoice } from './place.svelte';
  import PlaceFields from './PlaceFields.svelte';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const copy = $derived(tab.secondCopy);
  let isChoosing = $state(untrack(() => !copy));
  let choice = $state.raw(new PlaceChoice(untrack(() => copy?.address)));

  async function run(job: Job) {
    const place = isChoosing ? (choice.value ?? null) : null;
    try {
      const done = await tab.write(job, () => job.call('backup', { archive: tab.id, place }));
      toasts.show({ tone: 'success', title: 'The second copy is up to date', detail: done.copy.place });
    } catch (thrown) {
      const { code } = asError(thrown);
      if (code === 'keysNeeded') isChoosing = true;
      if (code !== 'copyIsAhead') throw thrown;
      void sheets.open(CombineSheet, { tab });
    }
  }

  async function stop() {
    await tab.attempt('Stopping', 'The second copy is still kept', (job) =>
      job.call('stopSecondCopy', tab.id),
    );
    close();
  }
</script>

<Sheet
  title="Second copy"
  subtitle={tab.place.name}
  action={{ label: 'Copy now', doing: 'Copying', run, disabled: isChoosing && !choice.value }}
  {close}
>
  {#if isChoosing}
    <p>If this disk fails, the archive goes with it. Sheaf can keep a copy elsewhere, and keep it current.</p>
    <PlaceFields
      bind:choice
      title="Choose where the second copy goes"
      folderHint="On another disk, a stick, a share or a synced drive."
    />
  {:else if copy}
    <Facts
      facts={{
        Place: copy.address ?? copy.place,
        'Last copied': copy.copiedAt ? moment(copy.copiedAt) : 'Never',
      }}
    />
    {#if copy.failure}
      <Notice tone="caution" title="The last attempt failed">{copy.failure}</Notice>
    {:else if copy.isCurrent}
      <Notice tone="success">It has every version.</Notice>
    {:else}
      <Notice>The archive has changed since. Sheaf copies it shortly.</Notice>
    {/if}
  {/if}
  {#snippet aside()}
    {#if !isChoosing}
      <Button onclick={() => (isChoosing = true)}>Change…</Button>
      <Button title="The copy stays where it is" onclick={stop}>Stop copying</Button>
    {/if}
  {/snippet}
</Sheet>
