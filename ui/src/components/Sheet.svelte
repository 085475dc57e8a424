<script lang="ts" module>
  import type { Job } from '../lib/job.svelte';

  export interface SheetAction {
    label: string;
    /** What is shown while it runs, such as "Restoring". */
    doing?: string;
    /** The sheet closes afterwards, unless this gives `false`. */
    run: (job: Job) => unknown;
    disabled?: boolean;
    danger?: boolean;
  }
</script>

<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import { Job as RunningJob } from '../lib/job.svelte';
  import { asError, type EngineError } from '../shell';
  import Button from './Button.svelte';
  import ErrorNotice from './ErrorNotice.svelte';
  import JobProgress from './JobProgress.svelte';

  interface Props {
    title: string;
    subtitle?: string;
    wide?: boolean;
    action?: SheetAction;
    dismissLabel?: string;
    close: () => void;
    children: Snippet;
    /** The footer's left side. */
    aside?: Snippet;
  }

  const { title, subtitle, wide, action, dismissLabel, close, children, aside }: Props = $props();
  const id = $props.id();

  let dialog: HTMLDialogElement;
  let job = $state.raw<Job>();
  let error = $state.raw<EngineError>();

  onMount(() => {
    const opener = document.activeElement;
    dialog.showModal();
    const first =
      dialog.querySelector<HTMLElement>('[data-first]') ?? dialog.querySelector('footer [data-default]');
    first?.focus();
    if (first instanceof HTMLInputElement) first.select();
    return () => queueMicrotask(() => opener instanceof HTMLElement && opener.focus());
  });

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    if (!action || action.disabled || job) return;
    [job, error] = [new RunningJob(action.doing ?? 'Working'), undefined];
    try {
      if ((await action.run(job)) !== false) close();
    } catch (thrown) {
      if (asError(thrown).code !== 'cancelled') error = asError(thrown);
    } finally {
      job = undefined;
    }
  }

  function dismiss(event: Event) {
    event.preventDefault();
    if (job) job.cancel();
    else close();
  }
</script>

<dialog
  bind:this={dialog}
  class:wide
  aria-labelledby={id}
  aria-busy={!!job}
  oncancel={dismiss}
  onkeydown={(event) => event.key === 'Escape' && dismiss(event)}
>
  <form onsubmit={submit} oninput={() => (error = undefined)}>
    <header>
      <h2 {id} class="clip" {title}>{title}</h2>
      {#if subtitle}<p class="muted clip" title={subtitle}>{subtitle}</p>{/if}
    </header>
    <div class="body">
      <fieldset disabled={job?.isSlow}>{@render children()}</fieldset>
    </div>
    {#if error}<div class="failure"><ErrorNotice {error} /></div>{/if}
    <footer class="row">
      <div class="row grow">
        {#if job?.isSlow}<JobProgress {job} cancellable={false} stacked />{:else}{@render aside?.()}{/if}
      </div>
      <Button onclick={dismiss} data-default={!action || action.danger || undefined}>
        {dismissLabel ?? (action ? 'Cancel' : 'Done')}
      </Button>
      {#if action}
        <!-- Not `disabled`, so that it can hold the focus while a plan is still on its way. -->
        <Button
          type="submit"
          look={action.danger ? 'danger' : 'primary'}
          aria-disabled={action.disabled || !!job}
          data-default
        >
          {action.label}
        </Button>
      {/if}
    </footer>
  </form>
</dialog>

<style>
  dialog {
    --top: clamp(16px, 100vh - 640px, 11vh);
    width: 520px;
    max-height: none;
    margin: var(--top) auto auto;
    padding: 0;
    border: 0;
    border-radius: var(--radius-l);
    outline: none;
    background: var(--chrome);
    box-shadow: var(--shadow-l);
    color: inherit;
  }
  .wide {
    width: 700px;
  }
  dialog::backdrop {
    background: var(--scrim);
  }
  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - var(--top) - var(--space-4));
  }
  header {
    padding: 20px var(--space-5) var(--space-3);
  }
  h2 {
    font-size: var(--text-l);
  }
  .body {
    overflow-y: auto;
    padding: var(--space-1) var(--space-5) 20px;
  }
  fieldset {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-4);
  }
  .failure {
    padding: 0 var(--space-5) var(--space-4);
  }
  footer {
    padding: var(--space-3) var(--space-5);
    border-top: 1px solid var(--line);
  }
  footer > :global(button) {
    min-width: 80px;
  }
</style>
