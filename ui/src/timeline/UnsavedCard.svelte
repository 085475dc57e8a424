<!-- The top of the timeline: the linked folder, and what in it is not saved yet. -->
<script lang="ts">
  import { can, perform } from '../app/actions';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import ChangeCounts from '../components/ChangeCounts.svelte';
  import { CircleAlert, CircleCheck, CircleDashed, Unlink } from '../lib/icons';
  import { errorInWords } from '../lib/toasts.svelte';
  import { count, number } from '../lib/words';
  import type { ErrorCode } from '../shell';

  const { tab }: { tab: Tab } = $props();
  const GONE: Partial<Record<ErrorCode, string>> = { linkMissing: 'missing', linkEmpty: 'empty' };
  const ticked = $derived(tab.ticks.count(tab.unsavedCount));

  function show(kind: 'unsaved' | 'contents') {
    if (tab.span.kind !== kind) tab.span = { kind };
    tab.show(tab.versions.length > 0 || kind === 'unsaved' ? 'changes' : 'files');
  }

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    perform('save');
  }
</script>

{#if tab.statusFailure}
  {@const isGone = tab.statusFailure.code in GONE}
  <div class="card stack">
    <p class="row">
      <CircleAlert color="var(--removed)" /><strong>
        {isGone ? `The folder is ${GONE[tab.statusFailure.code]}` : 'The folder was not read'}
      </strong>
    </p>
    <p class="muted small wrap selectable">{errorInWords(tab.statusFailure)}</p>
    <div class="row">
      <Button size="small" onclick={() => tab.refresh()}>Try again</Button>
      <Button size="small" onclick={() => perform('linkFolder')}>
        {isGone ? 'Find it…' : 'Change filters…'}
      </Button>
    </div>
  </div>
{:else if !tab.link}
  <div class="card quiet row muted">
    <Unlink /><span class="grow clip">No linked folder</span>
    <Button
      size="small"
      title="Link a folder, to save versions from it"
      onclick={() => perform('linkFolder')}
    >
      Link…
    </Button>
  </div>
{:else if !tab.status}
  <p class="card quiet row muted"><CircleDashed />Looking for changes…</p>
{:else if tab.unsavedCount === 0}
  <p class="card quiet row muted">
    <CircleCheck color="var(--added)" />Everything {tab.unreadable.length > 0 ? 'else ' : ''}is saved
  </p>
{:else}
  <form class="card stack" class:selected={tab.span.kind === 'unsaved'} {onsubmit}>
    <button
      type="button"
      class="row heading"
      aria-pressed={tab.span.kind === 'unsaved'}
      onclick={() => show('unsaved')}
    >
      <CircleDashed color="var(--accent-ink)" />
      <strong class="grow clip">{count(tab.unsavedCount, 'unsaved change')}</strong>
      <ChangeCounts counts={tab.status.counts} />
    </button>
    <div class="row">
      <input
        type="text"
        aria-label="Message"
        placeholder="What changed?"
        bind:value={tab.draft}
        onpointerdown={() => show('unsaved')}
      />
      <Button type="submit" look="primary" aria-disabled={!can('save')}>
        {ticked === tab.unsavedCount ? 'Save' : `Save ${number(ticked)}`}
      </Button>
    </div>
  </form>
{/if}
{#if tab.overview?.hasUnsavedContent}
  <button
    class="card row"
    class:selected={tab.span.kind === 'contents'}
    aria-pressed={tab.span.kind === 'contents'}
    onclick={() => show('contents')}
  >
    <CircleDashed color="var(--accent-ink)" />
    <span class="grow">
      <strong>Files that are in no version</strong><br /><span class="muted small">
        Kept as one when you next save
      </span>
    </span>
  </button>
{/if}

<style>
  .card {
    flex: none;
    margin: var(--space-2) 6px 0;
    padding: var(--space-2) var(--space-2) var(--space-2) 6px;
    border-radius: var(--radius-m);
    background: var(--surface);
    box-shadow: inset 0 0 0 1px var(--line);
  }
  .quiet {
    height: 36px;
    padding-right: 6px;
  }
  .selected {
    background: var(--accent-soft);
    box-shadow: none;
  }
  .heading {
    margin: -6px;
    padding: 6px;
    border-radius: var(--radius-m);
    outline-offset: -2px;
  }
  form > div {
    gap: 6px;
    padding-left: 2px;
  }
</style>
