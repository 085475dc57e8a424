<!-- Text files with their token counts, each of which can be ticked in or out. -->
<script lang="ts">
  import FilterBox from '../components/FilterBox.svelte';
  import List from '../components/List.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { KeyRound } from '../lib/icons';
  import type { TickSet } from '../lib/ticks.svelte';
  import { number } from '../lib/words';
  import type { TokenReport } from '../shell';

  const { report, ticks }: { report: TokenReport; ticks: TickSet } = $props();
  let filter = $state('');
  let order = $state<'name' | 'size'>('size');

  const secretPaths = $derived(new Set(report.secrets.map(({ path }) => path)));
  const files = $derived.by(() => {
    const matching = report.tokens.files.filter(({ path }) =>
      path.toLowerCase().includes(filter.toLowerCase()),
    );
    return order === 'size' ? matching.sort((a, b) => b.plain - a.plain) : matching;
  });
  const tickedCount = $derived(files.filter(({ path }) => ticks.has(path)).length);

  function tickShown(ticked: boolean) {
    if (!filter) return ticks.reset(ticked);
    for (const { path } of files) if (ticks.has(path) !== ticked) ticks.toggle(path);
  }

  function onkey(event: KeyboardEvent, index: number) {
    const file = files[index];
    if (event.key === ' ' && file) ticks.toggle(file.path);
    return event.key === ' ';
  }
</script>

<div class="well fill">
  <div class="bar">
    <input
      type="checkbox"
      aria-label="Include all that are listed"
      checked={tickedCount === files.length}
      indeterminate={tickedCount > 0 && tickedCount < files.length}
      onchange={(event) => tickShown(event.currentTarget.checked)}
    />
    <FilterBox label="Filter files" bind:value={filter} />
    <Segmented
      label="Order"
      segments={[
        { value: 'size', label: 'Most tokens' },
        { value: 'name', label: 'Name' },
      ]}
      bind:value={order}
    />
  </div>
  {#if files.length === 0}
    <p class="muted none">No text file {filter ? 'matches' : 'is here'}.</p>
  {:else}
    <List label="Tokens per file" count={files.length} {onkey}>
      {#snippet row(index)}
        {@const file = files[index]}
        {#if file}
          <input
            type="checkbox"
            tabindex="-1"
            aria-label="Include {file.path}"
            checked={ticks.has(file.path)}
            onchange={() => ticks.toggle(file.path)}
          />
          <PathLabel path={file.path} />
          {#if secretPaths.has(file.path)}<span class="chip figure secret">
              <KeyRound />Likely secret
            </span>{/if}
          <span class="figure muted small">{file.language}</span>
          <span class="figure small tokens">{number(file.plain)}</span>
        {/if}
      {/snippet}
    </List>
  {/if}
</div>

<style>
  .none {
    margin: auto;
  }
  .secret {
    color: var(--caution);
  }
  .tokens {
    min-width: 52px;
    text-align: end;
  }
</style>
