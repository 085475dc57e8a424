<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { Job } from '../lib/job.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { size } from '../lib/words';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const archiveSize = () => size(tab.overview?.summary.archiveBytes ?? 0);

  async function run(job: Job) {
    const before = archiveSize();
    await tab.write(job, () =>
      job.call('amend', { archive: tab.id, amendments: [{ action: 'compact', enabled: true }] }),
    );
    toasts.show({ tone: 'success', title: 'The history is compact', detail: `${before} → ${archiveSize()}` });
  }
</script>

<Sheet
  title="Compact the history?"
  subtitle={tab.place.name}
  action={{ label: 'Compact', doing: 'Compacting', run }}
  {close}
>
  <p>
    Each version will record only what changed, so the archive shrinks and saving gets faster. Every version
    is kept.
  </p>
  <p class="muted">
    Any ZIP program can still open the newest files, but other JCF programs can no longer read the history.
    You can switch back in Details.
  </p>
</Sheet>
