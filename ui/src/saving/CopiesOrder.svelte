<!-- Several folders or ZIPs at once: old copies to gather into a history, or just several things. -->
<script lang="ts">
  import BoxedList from '../components/BoxedList.svelte';
  import Button from '../components/Button.svelte';
  import JobProgress from '../components/JobProgress.svelte';
  import Option from '../components/Option.svelte';
  import { ArrowUp } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import type { Place } from '../shell';

  let {
    sources,
    gather = $bindable(),
    copies = $bindable(),
  }: { sources: Place[]; gather: boolean; copies: Place[] | undefined } = $props();

  const guessed = new Query('Finding the oldest', (job) =>
    job.call(
      'oldestFirst',
      sources.map(({ id }) => id),
    ),
  );
  $effect(() => {
    copies = guessed.error ? sources : guessed.value;
  });

  function moveUp(place: Place) {
    const others = copies?.filter((other) => other !== place);
    copies = others?.toSpliced((copies?.indexOf(place) ?? 1) - 1, 0, place);
  }
</script>

<div class="stack" role="radiogroup" aria-label="What these are">
  <Option
    group="gather"
    label="Copies of one folder"
    hint="Each becomes a version of one JCF history, oldest first."
    checked={gather}
    onchange={() => (gather = true)}
  />
  <Option
    group="gather"
    label="Different things"
    hint="They go side by side into one version."
    checked={!gather}
    onchange={() => (gather = false)}
  />
</div>
{#if gather && guessed.job?.isSlow}<JobProgress job={guessed.job} cancellable={false} />{/if}
{#if gather && copies}
  {@const order = copies}
  <BoxedList label="Copies, oldest first" items={order}>
    {#snippet row(place)}
      {@const number = order.indexOf(place) + 1}
      <span class="figure muted">Version {number}</span>
      <span class="clip grow" title={place.path}>{place.name}</span>
      {#if number > 1}<Button
          look="quiet"
          size="small"
          icon={ArrowUp}
          label="Make {place.name} earlier"
          onclick={() => moveUp(place)}
        />{/if}
    {/snippet}
  </BoxedList>
{/if}
