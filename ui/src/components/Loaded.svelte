<!-- Shows a query's answer, or its progress, or why there is none. -->
<script lang="ts" generics="T">
  import type { Snippet } from 'svelte';
  import { CircleAlert, CircleDashed } from '../lib/icons';
  import type { Query } from '../lib/query.svelte';
  import { errorInWords } from '../lib/toasts.svelte';
  import Button from './Button.svelte';
  import Empty from './Empty.svelte';
  import JobProgress from './JobProgress.svelte';

  interface Props {
    query: Query<T>;
    /** The heading of a failure. */
    failure: string;
    children: Snippet<[T]>;
  }

  const { query, failure, children }: Props = $props();
</script>

{#if query.job?.isSlow}
  <div class="waiting fill"><JobProgress job={query.job} /></div>
{:else if query.error}
  {@const stopped = query.error.code === 'cancelled'}
  <Empty
    icon={stopped ? CircleDashed : CircleAlert}
    title={stopped ? 'Stopped' : failure}
    text={stopped ? undefined : errorInWords(query.error)}
    failed={!stopped}
  >
    <Button onclick={query.retry}>Try again</Button>
  </Empty>
{:else if query.value !== undefined}
  {@render children(query.value)}
{/if}

<style>
  .waiting {
    justify-content: center;
    padding: var(--space-5) var(--space-3);
  }
  .waiting > :global(*) {
    justify-content: center;
  }
</style>
