<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { Job } from '../lib/job.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { size } from '../lib/words';

  const { tab, figures, close }: { tab: Tab; figures: string | undefined } & SheetProps = $props();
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
    Each version will store only what changed, so the archive shrinks{figures ? `: ${figures}` : ''}. Every
    version is kept.
  </p>
  <p class="muted">
    Only Sheaf can then read the earlier versions. Any ZIP program still opens the newest files. You can
    switch back in Details.
  </p>
</Sheet>
