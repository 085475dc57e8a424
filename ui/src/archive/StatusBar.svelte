<script lang="ts">
  import JobProgress from '../components/JobProgress.svelte';
  import SecondCopyState from '../copies/SecondCopyState.svelte';
  import { Timer } from '../lib/icons';
  import { count, size } from '../lib/words';
  import type { Summary } from '../shell';
  import { saver } from './keeping.svelte';
  import type { Tab } from './tab.svelte';

  const { tab, summary }: { tab: Tab; summary: Summary } = $props();
  const job = $derived(tab.jobs.find((job) => job.isSlow));
</script>

<footer class="bar small muted">
  <span class="figure">
    {count(summary.versions, 'version')} · {count(summary.files, 'file')} · {size(summary.archiveBytes)}
  </span>
  <span class="grow clip">{summary.description ? `· ${summary.description}` : ''}</span>
  {#if job}
    <JobProgress {job} />
  {:else if tab.link?.keeping.automatic && !saver.isPaused}
    <Timer /><span class="figure">Saving automatically</span>
  {/if}
  {#if tab.hasHistory}<SecondCopyState {tab} />{/if}
</footer>

<style>
  footer {
    gap: var(--space-1);
    height: 32px;
    border-top: 1px solid var(--line);
    border-bottom: 0;
  }
</style>
