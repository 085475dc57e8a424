<!-- Offers compact history where it would save much. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Notice from '../components/Notice.svelte';
  import { Query } from '../lib/query.svelte';
  import { sheets } from '../lib/sheets.svelte';
  import { size } from '../lib/words';
  import type { Summary } from '../shell';
  import CompactSheet from './CompactSheet.svelte';

  /** A smaller archive cannot save enough, so it is not measured. */
  const WORTHWHILE_BYTES = 10_000_000;

  const { tab, summary, dismiss }: { tab: Tab; summary: Summary; dismiss: Snippet } = $props();
  const mayShrink = $derived(
    summary.archiveBytes > WORTHWHILE_BYTES &&
      summary.versions > 1 &&
      !summary.formatVersion.startsWith('3.'),
  );
  const info = new Query('Measuring', (job) =>
    mayShrink && tab.hasHistory ? job.call('info', tab.current) : undefined,
  );
  const figures = $derived(
    info.value?.compactBytes
      ? `${size(info.value.summary.archiveBytes)} → about ${size(info.value.compactBytes)}`
      : undefined,
  );
</script>

{#if figures || summary.suggestCompact}
  <Notice shape="banner">
    <strong>This archive could be much smaller{figures ? `: ${figures}` : ''}.</strong>
    Every version is kept, but only Sheaf can then read the earlier ones.
    {#snippet actions()}
      <Button size="small" onclick={() => sheets.open(CompactSheet, { tab, figures })}>Compact…</Button>
      {@render dismiss()}
    {/snippet}
  </Notice>
{/if}
