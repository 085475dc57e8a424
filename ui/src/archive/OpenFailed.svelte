<script lang="ts">
  import RepairSheet from '../upkeep/RepairSheet.svelte';
  import Button from '../components/Button.svelte';
  import Empty from '../components/Empty.svelte';
  import NewSheet from '../saving/NewSheet.svelte';
  import { CircleAlert, Wrench } from '../lib/icons';
  import { sheets } from '../lib/sheets.svelte';
  import { errorInWords } from '../lib/toasts.svelte';
  import type { EngineError } from '../shell';
  import type { Tab } from './tab.svelte';
  import { tabs } from './tabs.svelte';

  const { tab, error }: { tab: Tab; error: EngineError } = $props();
  const isZipLike = $derived(tab.place.format === 'jcf' || tab.place.format === 'zip');
  const title = $derived(
    `${tab.place.name} ${error.code === 'damaged' ? 'is damaged' : 'could not be opened'}`,
  );

  function archiveIt() {
    void sheets.open(NewSheet, { sources: [tab.place] });
    tabs.close(tab);
  }
</script>

<Empty icon={CircleAlert} {title} text={errorInWords(error)} failed>
  <Button onclick={() => tabs.close(tab)}>Close</Button>
  <Button onclick={() => tab.refresh(true)}>Try again</Button>
  {#if error.code === 'damaged' && isZipLike}
    <Button look="primary" icon={Wrench} onclick={() => sheets.open(RepairSheet, { damaged: tab.place })}>
      Repair…
    </Button>
  {:else if error.code === 'notAnArchive' && !tab.place.format}
    <Button look="primary" onclick={archiveIt}>Make an archive of it…</Button>
  {/if}
</Empty>
