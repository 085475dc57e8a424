<script lang="ts">
  import type { Job } from '../lib/job.svelte';
  import { timeLeft } from '../lib/words';
  import Button from './Button.svelte';

  const { job, cancellable = true }: { job: Job; cancellable?: boolean } = $props();
  const percent = $derived(
    job.progress?.total
      ? Math.min(100, Math.round((100 * job.progress.done) / job.progress.total))
      : undefined,
  );
  const phase = $derived(job.isCancelled ? 'Stopping' : job.progress?.phase || job.label);
</script>

<div class="row small">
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
