<!-- The status bar's word on the second copy. -->
<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import { HardDrive, TriangleAlert } from '../lib/icons';
  import { sheets } from '../lib/sheets.svelte';
  import SecondCopySheet from './SecondCopySheet.svelte';
  import { standing } from './standing';

  const POLL_MS = 5000;

  const { tab }: { tab: Tab } = $props();
  const copy = $derived(tab.secondCopy);

  // The saver that makes the copy may be another process.
  $effect(() => {
    const timer = setInterval(() => void tab.readSecondCopy(), POLL_MS);
    return () => clearInterval(timer);
  });
</script>

<Button
  look="quiet"
  size="small"
  icon={copy?.failure ? TriangleAlert : HardDrive}
  title={copy?.failure ?? copy?.place}
  onclick={() => sheets.open(SecondCopySheet, { tab })}
>
  {copy ? `Second copy: ${standing(copy)}` : 'No second copy'}
</Button>
