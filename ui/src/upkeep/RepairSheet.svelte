<script lang="ts">
  import { tabs } from '../archive/tabs.svelte';
  import Notice from '../components/Notice.svelte';
  import Sheet from '../components/Sheet.svelte';
  import SkippedList from '../components/SkippedList.svelte';
  import FolderField from '../saving/FolderField.svelte';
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
    () => (/\.age$/i.test(damaged.name) ? 'jcf.age' : 'jcf'),
  );
  let other = $state.raw<Place>();
  let repaired = $state.raw<Repaired>();

  async function run(job: Job) {
    await target.settled();
    const request = { damaged: damaged.id, other: other?.id ?? null, to: target.destination };
    const { report, place } = await job.call('repair', request);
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
    <FolderField
      label="Mend from"
      title="Choose another copy of the archive"
      wanted="archives"
      placeholder="The second copy, if there is one"
      hint="Any other copy helps, even an old one. The linked folder is always tried."
      near={damaged}
      bind:folder={other}
    />
  {/if}
</Sheet>
