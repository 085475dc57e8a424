<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { Job } from '../lib/job.svelte';
  import { Query } from '../lib/query.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import RestorePlan from './RestorePlan.svelte';
  import { outcome } from './restoring';

  const { tab, name, close }: { tab: Tab; name: string } & SheetProps = $props();
  const plan = new Query('Planning', (job) =>
    job.call('switchBranch', { archive: tab.id, name, dryRun: true }),
  );

  async function run(job: Job) {
    const switched = await tab.write(job, () =>
      job.call('switchBranch', { archive: tab.id, name, dryRun: false }),
    );
    tab.select(tab.head);
    toasts.show({ tone: 'success', title: `Switched to ${name}`, detail: outcome(switched) });
  }
</script>

<Sheet
  title="Switch to “{name}”"
  subtitle={tab.link
    ? `${tab.link.folder.path} follows, and new versions go on this branch.`
    : 'New versions go on this branch.'}
  action={{ label: 'Switch', doing: 'Switching', run }}
  {close}
>
  <RestorePlan {plan} />
</Sheet>
