<script lang="ts">
  import type { Job } from '../lib/job.svelte';
  import { timeLeft } from '../lib/words';
  import Button from './Button.svelte';

  interface Props {
    job: Job;
    cancellable?: boolean;
    /** The words go under the bar, where a row has no room for both. */
    stacked?: boolean;
  }

  const { job, cancellable = true, stacked = false }: Props = $props();
  const percent = $derived(
    job.progress?.total
      ? Math.min(100, Math.round((100 * job.progress.done) / job.progress.total))
      : undefined,
  );
  const phase = $derived(job.isCancelled ? 'Stopping' : job.progress?.phase || job.label);
</script>

<div class="row small" class:stacked>
  <div class="track" role="progressbar" aria-label={job.label} aria-valuenow={percent}>
    <div class="done" class:unknown={percent === undefined} style:width="{percent ?? 35}%"></div>
  </div>
  <span class="clip muted">
    {phase}…{job.secondsLeft === undefined ? '' : ` ${timeLeft(job.secondsLeft)}`}
  </span>
  {#if cancellable}<Button size="small" onclick={() => job.cancel()}>Cancel</Button>{/if}
</div>

<style>
  .track {
    flex: 0 1 140px;
    width: 140px;
    height: 6px;
    overflow: hidden;
    border-radius: 3px;
    background: var(--line);
  }
  .stacked {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
    padding-right: var(--space-2);
  }
  .stacked .track {
    width: auto;
  }
  .done {
    height: 100%;
    border-radius: inherit;
    background: var(--accent);
    transition: width 150ms linear;
  }
  .unknown {
    animation: sweep 1.2s ease-in-out infinite;
  }
  @keyframes sweep {
    from {
      translate: -100%;
    }
    to {
      translate: 290%;
    }
  }
  span {
    font-variant-numeric: tabular-nums;
  }
</style>
