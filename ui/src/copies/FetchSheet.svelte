<!-- Gets an archive back from its second copy, as on a new computer. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { tabs } from '../archive/tabs.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { Job } from '../lib/job.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import FolderField from '../saving/FolderField.svelte';
  import type { Place } from '../shell';
  import { PlaceChoice } from './place.svelte';
  import PlaceFields from './PlaceFields.svelte';

  const { close }: SheetProps = $props();
  let choice = $state.raw(new PlaceChoice());
  untrack(() => (choice.kind = 'bucket'));
  let into = $state.raw<Place>();

  async function run(job: Job) {
    if (choice.value && into) tabs.open(await job.call('fetch', { place: choice.value, into: into.id }));
  }
</script>

<Sheet
  title="Fetch a second copy"
  action={{ label: 'Fetch', doing: 'Fetching', run, disabled: !choice.value || !into }}
  {close}
>
  <PlaceFields bind:choice title="Choose the folder that has the copy" />
  <FolderField label="Put it in" title="Choose where the archive goes" bind:folder={into} />
</Sheet>
