<script lang="ts">
  import { tabs } from '../archive/tabs.svelte';
  import Notice from '../components/Notice.svelte';
  import Sheet from '../components/Sheet.svelte';
  import SkippedList from '../components/SkippedList.svelte';
  import { Target } from '../saving/target.svelte';
  import TargetFields from '../saving/TargetFields.svelte';
  import type { Job } from '../lib/job.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { count, sentence } from '../lib/words';
  import type { Place, Repaired } from '../shell';

  const { damaged, close }: { damaged: Place } & SheetProps = $props();
  const target = new Target(
    () => damaged,
    () => `${damaged.stem} (repaired)`,
    () => 'jcf',
  );
  let repaired = $state.raw<Repaired>();

  async function run(job: Job) {
    await target.settled();
    const { report, place } = await job.call('repair', { damaged: damaged.id, to: target.destination });
    repaired = report;
    if (place) tabs.open(place);
    return false;
  }
</script>

<Sheet
  title="Repair {damaged.name}"
  action={repaired ? undefined : { label: 'Repair', doing: 'Repairing', run, disabled: !target.name.trim() }}
  {close}
>
  {#if repaired}
    <Notice
      tone={repaired.lost.length + repaired.notes.length > 0 ? 'caution' : 'success'}
      title="Rescued {count(repaired.files, 'file')} and {count(repaired.versions, 'version')}"
    >
      {#each repaired.notes as note, index (index)}<p>{sentence(note)}</p>{/each}
    </Notice>
    {#if repaired.lost.length > 0}
      <div class="stack">
        <h3>{count(repaired.lost.length, 'item')} could not be rescued</h3>
        <SkippedList label="Not rescued" items={repaired.lost} />
      </div>
    {/if}
  {:else}
    <p>
      Sheaf copies everything that it can prove good into a new archive. The damaged file is left as it is.
    </p>
    <TargetFields {target} />
  {/if}
</Sheet>
