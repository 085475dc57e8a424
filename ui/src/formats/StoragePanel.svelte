<script lang="ts">
  import { can, perform } from '../app/actions';
  import type { Tab } from '../archive/tab.svelte';
  import CleanSheet from '../upkeep/CleanSheet.svelte';
  import Button from '../components/Button.svelte';
  import List from '../components/List.svelte';
  import Loaded from '../components/Loaded.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import { BrushCleaning, ShieldCheck } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { sheets } from '../lib/sheets.svelte';
  import { number, size } from '../lib/words';
  import Figures from './Figures.svelte';
  import Shares from './Shares.svelte';

  const { tab }: { tab: Tab } = $props();
  const info = new Query('Measuring', (job) => job.call('info', tab.current));
  const part = (name: string, amount: number) => ({ name, amount, label: size(amount) });
  let cursor = $state(-1);
</script>

<Loaded query={info} failure="The archive could not be measured">
  {#snippet children({ summary, newestBytes, historyBytes, manifestBytes, otherBytes, largest })}
    <Figures
      figures={{
        Archive: size(summary.archiveBytes),
        'Newest files': size(summary.bytes),
        Versions: number(summary.versions),
      }}
    >
      <Button icon={ShieldCheck} onclick={() => perform('verify')}>Check…</Button>
      {#if tab.hasHistory}<Button icon={BrushCleaning} onclick={() => perform('cleanUp')}>
          Clean up…
        </Button>{/if}
    </Figures>
    <Shares
      parts={[
        part('Newest version', newestBytes),
        part('Earlier versions', historyBytes),
        part('List of versions', manifestBytes),
        part('Other', otherBytes),
      ]}
    />
    {#if largest.length > 0}
      <div class="stack fill">
        <h2>Largest files</h2>
        <div class="well fill">
          <List label="Largest files" count={largest.length} bind:cursor>
            {#snippet row(index)}
              {@const file = largest[index]}
              {#if file}
                <PathLabel path={file.path} />
                {#if index === cursor && can('cleanUp')}
                  <Button
                    size="small"
                    onclick={() =>
                      sheets.open(CleanSheet, { tab, fixed: { action: 'forget', path: file.path } })}
                  >
                    Erase from all versions…
                  </Button>
                {/if}
                {#if !file.inNewest}<span class="chip figure">Earlier versions only</span>{/if}
                <span class="figure muted small">{size(file.size)}</span>
              {/if}
            {/snippet}
          </List>
        </div>
      </div>
    {/if}
  {/snippet}
</Loaded>
