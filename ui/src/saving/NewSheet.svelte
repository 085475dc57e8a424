<script lang="ts">
  import { untrack } from 'svelte';
  import { areCopies } from '../app/drops';
  import { setKeeping } from '../archive/keeping.svelte';
  import { tabs } from '../archive/tabs.svelte';
  import Button from '../components/Button.svelte';
  import Notice from '../components/Notice.svelte';
  import Option from '../components/Option.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { named, nameOf } from '../lib/words';
  import type { Format, Made, Place, Written } from '../shell';
  import CopiesOrder from './CopiesOrder.svelte';
  import FormatCards from './FormatCards.svelte';
  import { OutputForm } from './output.svelte';
  import OutputDetails from './OutputDetails.svelte';
  import PlanSummary from './PlanSummary.svelte';
  import TargetFields from './TargetFields.svelte';

  const { sources, close }: { sources: Place[] } & SheetProps = $props();
  const first = $derived(sources[0] as Place);
  let gather = $state(untrack(() => areCopies(sources)));
  let copies = $state.raw<Place[]>();

  function wishedName(format: Format) {
    if (gather) return (copies?.at(-1) ?? first).stem;
    if (sources.length > 1)
      return /^[^\\/:~]+$/.exec(nameOf(first.parent.replaceAll('\\', '/')))?.[0] ?? 'Archive';
    // A file in Babel takes its own name back from the archive's.
    return format === 'babel' && !first.format ? first.name : first.stem;
  }

  const form = new OutputForm(
    () => first,
    wishedName,
    (job, output, dryRun) => {
      const ordered = gather ? copies : sources;
      return (
        ordered &&
        job
          .call('create', { sources: ordered.map(({ id }) => id), gather, message: '', output, dryRun })
          .then(keep)
      );
    },
  );
  const existing = $derived(form.target.typed === undefined ? form.target.existing : null);

  let automatic = $state(true);
  /** Only one folder, or one file that is no archive, stays linked. */
  const canKeep = $derived(form.format === 'jcf' && sources.length === 1 && !first.format);

  async function keep(made: Made<Written>): Promise<Made<Written>> {
    if (made.place && canKeep) await setKeeping(made.place.id, { automatic });
    return made;
  }

  $effect(() => {
    if (gather) form.format = 'jcf';
  });

  function openExisting(place: Place) {
    tabs.open(place);
    close();
  }
</script>

<Sheet
  title="New archive of {named(sources.map(({ name }) => name))}"
  wide
  action={{
    label: 'Create',
    doing: 'Creating',
    disabled: !form.isComplete,
    run: (job) => form.submit(job, { warnsOfLosses: false }),
  }}
  {close}
>
  <TargetFields target={form.target} />
  {#if existing}
    <Notice>
      {existing.name} is already there. To save another version in it, open it instead.
      {#snippet actions()}<Button size="small" onclick={() => openExisting(existing)}>
          Open it
        </Button>{/snippet}
    </Notice>
  {/if}
  {#if areCopies(sources)}<CopiesOrder {sources} bind:gather bind:copies />{/if}
  {#if !gather}<FormatCards
      formats={['jcf', 'codebase', 'snug', 'ultra', 'babel']}
      bind:format={form.format}
    />{/if}
  {#if canKeep}
    <Option
      kind="switch"
      label="Save automatically"
      hint="Also when this window is closed, and after a restart."
      bind:checked={automatic}
    />
  {/if}
  <OutputDetails {form} />
  {#snippet aside()}<PlanSummary job={form.plan.job} found={form.plan.value?.report} />{/snippet}
</Sheet>
