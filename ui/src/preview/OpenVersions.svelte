<!-- Opens a file that Sheaf cannot show in its own program: this version, or the one before. -->
<script lang="ts">
  import Button from '../components/Button.svelte';
  import { ExternalLink, History } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { openCopy } from '../looking/file-menu';
  import type { Change } from '../shell';
  import { before, type Source } from './source';

  const { source, change }: { source: Source; change: Change | null } = $props();

  // Where this span left the file alone, the one before is from before its last change.
  const history = new Query('Following the file', (job) => {
    const { tab, span, path } = source;
    const at = span.kind === 'version' ? span.id : span.kind === 'between' ? span.new : null;
    return change ? undefined : job.call('fileHistory', { archive: tab.id, path, at });
  });
  const earlier = $derived.by(() => {
    if (change) return before(source, change);
    const last = history.job ? undefined : history.value?.[0];
    return last && before({ ...source, span: { kind: 'version', id: last.version.id } }, last.change);
  });

  const open = ({ tab, path, span }: Source) => openCopy(tab, path, span);
</script>

<div class="row">
  {#if change?.kind !== 'deleted'}
    <Button icon={ExternalLink} onclick={() => open(source)}>Open this version</Button>
  {/if}
  {#if earlier}<Button icon={History} onclick={() => open(earlier)}>Open the one before</Button>{/if}
</div>

<style>
  div {
    flex-wrap: wrap;
  }
</style>
