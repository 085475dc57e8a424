<script lang="ts">
  import JobProgress from '../components/JobProgress.svelte';
  import type { Job } from '../lib/job.svelte';
  import { count, size } from '../lib/words';

  interface Props {
    job: Job | undefined;
    found: { files: number; bytes: number; versions?: number } | undefined;
  }

  const { job, found }: Props = $props();
</script>

{#if job?.isSlow}
  <JobProgress {job} cancellable={false} />
{:else if found}
  <span class="clip muted">
    {found.versions && found.versions > 1 ? `${count(found.versions, 'version')} · ` : ''}{count(
      found.files,
      'file',
    )} · {size(found.bytes)}
  </span>
{/if}
