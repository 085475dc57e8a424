<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Facts from '../components/Facts.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import SkippedList from '../components/SkippedList.svelte';
  import { ArrowDownToLine, ArrowUpFromLine } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { number, size } from '../lib/words';
  import Figures from './Figures.svelte';
  import Shares from './Shares.svelte';
  import { transferObjects } from './store';

  const { tab }: { tab: Tab } = $props();
  const status = new Query('Looking in the store', (job) => job.call('storeStatus', tab.current));
  const settings = new Query('Reading the settings', (job) => (void tab.current, job.call('settings', null)));
</script>

<Loaded query={status} failure="The store could not be read">
  {#snippet children({ objects, storedBytes, savedBytes, missing })}
    <Figures
      figures={{
        Objects: number(objects),
        'Their size': size(storedBytes),
        Missing: number(missing.length),
      }}
    >
      <Button
        icon={ArrowUpFromLine}
        title="Copy this archive’s objects to another store"
        onclick={() => transferObjects(tab, 'push')}
      >
        Copy to…
      </Button>
      <Button
        icon={ArrowDownToLine}
        title="Fetch missing objects from another store"
        onclick={() => transferObjects(tab, 'pull')}
      >
        Fetch from…
      </Button>
    </Figures>
    <Shares
      parts={[
        { name: 'Objects', amount: storedBytes, label: size(storedBytes) },
        { name: 'Saved by storing duplicates once', amount: savedBytes, label: size(savedBytes) },
      ]}
    />
    <Notice tone="caution" title="This file alone holds no contents">
      They are in the store. To send or back up this archive, copy its objects too, or convert it to JCF.
    </Notice>
    <Facts facts={{ Store: settings.value?.store.path }} />
    {#if missing.length > 0}
      <div class="stack">
        <h2>Files whose contents are missing</h2>
        <SkippedList
          label="Missing objects"
          items={missing.flatMap(({ hash, paths }) =>
            paths.map((path) => ({ path, detail: hash.slice(0, 12) })),
          )}
        />
      </div>
    {/if}
  {/snippet}
</Loaded>
