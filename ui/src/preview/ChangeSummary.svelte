<!-- "+120 −8 words" beside a document in the list of changes. -->
<script lang="ts" module>
  import { Queue } from './queue';

  const queue = new Queue();
</script>

<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import { TYPING_MS } from '../lib/query.svelte';
  import { call, type Change } from '../shell';
  import Summary from './documents/Summary.svelte';
  import { isDocument } from './kinds';

  const { tab, change }: { tab: Tab; change: Change } = $props();
  let summary = $state('');

  $effect(() => {
    summary = '';
    if (!change.old || !change.new || !isDocument(change.path) || !tab.hasContents) return;
    const request = { ...tab.scope, path: change.path };
    let withdraw: (() => void) | undefined;
    const ask = async (signal: AbortSignal) => {
      const answer = await call('changeSummary', request);
      if (!signal.aborted) summary = answer;
    };
    // The preview goes first, and rows that are scrolled past ask for nothing.
    const timer = setTimeout(() => (withdraw = queue.add(ask)), TYPING_MS);
    return () => {
      clearTimeout(timer);
      withdraw?.();
    };
  });
</script>

{#if summary}<span class="clip muted small" title={summary}><Summary text={summary} /></span>{/if}

<style>
  span {
    flex: none;
    max-width: 48%;
  }
</style>
