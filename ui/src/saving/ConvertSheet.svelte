<script lang="ts">
  import { untrack } from 'svelte';
  import type { Tab } from '../archive/tab.svelte';
  import Option from '../components/Option.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import type { Format } from '../shell';
  import FolderField from './FolderField.svelte';
  import FormatCards from './FormatCards.svelte';
  import KeptAndLost from './KeptAndLost.svelte';
  import { OutputForm } from './output.svelte';
  import OutputDetails from './OutputDetails.svelte';
  import PlanSummary from './PlanSummary.svelte';
  import TargetFields from './TargetFields.svelte';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const TARGETS: Format[] = ['jcf', 'codebase', 'snug', 'ultra', 'babel', 'zip'];
  const { version, isOlder, linked, format } = untrack(() => ({
    version: tab.version,
    isOlder: tab.version !== undefined && tab.version !== tab.head,
    linked: tab.link?.folder,
    format: tab.format,
  }));

  let isOneVersion = $state(isOlder);
  let contents = $state.raw(linked);
  const lacksContents = $derived(!tab.hasContents && !contents);

  const form = new OutputForm(
    () => tab.place,
    () => (isOneVersion ? `${tab.place.stem} (version ${version?.number})` : tab.place.stem),
    (job, output, dryRun) => {
      if (lacksContents) return undefined;
      const at = isOneVersion ? (version?.id ?? null) : null;
      return job.call('convert', {
        archive: tab.id,
        at,
        contents: tab.hasContents ? null : (contents?.id ?? null),
        output,
        dryRun,
      });
    },
  );
  form.format = format === 'jcf' ? 'zip' : 'jcf';
  form.wantsPassword = untrack(() => tab.hasPassword);
</script>

<Sheet
  title="Convert {tab.place.name}"
  subtitle="This makes a new file, and leaves the archive as it is."
  wide
  action={{
    label: 'Convert',
    doing: 'Converting',
    disabled: lacksContents || !form.isComplete,
    run: (job) => form.submit(job, { warnsOfLosses: true }),
  }}
  {close}
>
  <TargetFields target={form.target} />
  {#if !tab.hasContents}
    <FolderField
      label="Folder with the files"
      title="Choose the folder that was listed"
      hint="A listing has no contents. They are taken from this folder, and checked against the listing."
      near={tab.place}
      bind:folder={contents}
    />
  {/if}
  <FormatCards formats={TARGETS} bind:format={form.format} />
  {#if tab.overview}<KeptAndLost {tab} holds={tab.overview.holds} target={form.format} {isOneVersion} />{/if}
  {#if version && tab.versions.length > 1}<Option
      label="Version {version.number} only"
      bind:checked={isOneVersion}
    />{/if}
  <OutputDetails {form} />
  {#snippet aside()}<PlanSummary job={form.plan.job} found={form.plan.value?.report} />{/snippet}
</Sheet>
