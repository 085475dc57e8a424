<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import List from '../components/List.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Facts from '../components/Facts.svelte';
  import Notice from '../components/Notice.svelte';
  import Sheet from '../components/Sheet.svelte';
  import { CircleAlert, TriangleAlert } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { sheets, type SheetProps } from '../lib/sheets.svelte';
  import { count, sentence } from '../lib/words';
  import RepairSheet from './RepairSheet.svelte';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const LISTED = 20;

  const check = new Query('Checking', (job) => job.call('verify', tab.id));
  const findings = $derived(check.value?.findings ?? []);
  const faults = $derived(findings.filter((finding) => finding.isError).length);
  let cursor = $state(0);
  const finding = $derived(findings[cursor]);

  const some = (items: unknown[]) =>
    items.slice(0, LISTED).join(', ') + (items.length > LISTED ? ` and ${items.length - LISTED} more` : '');
  const repair = { label: 'Repair…', run: () => void sheets.open(RepairSheet, { damaged: tab.place }) };
</script>

<Sheet
  title="Check for damage"
  subtitle={tab.place.name}
  dismissLabel="Close"
  action={faults > 0 && tab.format === 'jcf' ? repair : undefined}
  {close}
>
  <Loaded query={check} failure="The check did not finish">
    {#snippet children({ files, versions })}
      <Notice
        tone={faults > 0 ? 'danger' : 'success'}
        title={faults > 0 ? `${count(faults, 'fault')} found` : 'No damage found'}
      >
        Sheaf checked {count(files, 'file')} in {count(versions, 'version')}.
      </Notice>
      {#if finding}
        <div class="well fill findings">
          <List label="Findings" count={findings.length} bind:cursor>
            {#snippet row(index)}
              {#if findings[index]?.isError}<CircleAlert color="var(--removed)" />{:else}<TriangleAlert
                  color="var(--caution)"
                />{/if}
              <span class="clip">{sentence(findings[index]?.message ?? '')}</span>
            {/snippet}
          </List>
        </div>
        <Facts
          facts={{
            [finding.isError ? 'Fault' : 'Warning']: sentence(finding.message),
            Versions: some(finding.versions),
            Files: some(finding.files),
          }}
        />
      {/if}
    {/snippet}
  </Loaded>
</Sheet>

<style>
  .findings {
    height: 136px;
  }
</style>
