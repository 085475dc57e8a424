<script lang="ts">
  import { count } from '../lib/words';
  import type { Secret } from '../shell';
  import Notice from './Notice.svelte';
  import SkippedList from './SkippedList.svelte';

  const { secrets, advice }: { secrets: Secret[]; advice: string } = $props();
  const items = $derived(
    secrets.map(({ path, line, what }) => ({ path: line ? `${path}:${line}` : path, detail: what })),
  );
</script>

{#if secrets.length > 0}
  <div class="stack">
    <Notice tone="caution"><strong>{count(secrets.length, 'likely secret')}.</strong> {advice}</Notice>
    <SkippedList label="Likely secrets" {items} />
  </div>
{/if}
