<script lang="ts">
  import { untrack } from 'svelte';
  import Option from '../components/Option.svelte';
  import Sheet from '../components/Sheet.svelte';
  import FolderField from '../saving/FolderField.svelte';
  import PatternFields from '../saving/PatternFields.svelte';
  import type { Job } from '../lib/job.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import type { Tab } from './tab.svelte';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const link = untrack(() => tab.link);
  let folder = $state.raw(link?.folder);
  let filter = $state(structuredClone(link?.filter) ?? { all: false, include: [], exclude: [] });

  const run = (job: Job) =>
    tab.write(job, () => job.call('setLink', { archive: tab.id, folder: folder?.id ?? null, filter }));
</script>

<Sheet
  title="Linked folder"
  subtitle={tab.place.name}
  action={{ label: 'Link', run, disabled: !folder }}
  {close}
>
  <p>
    Sheaf watches this folder for changes, saves versions from it and restores into it. Linking changes no
    file.
  </p>
  <FolderField label="Folder" title="Choose the folder to link" near={folder ?? tab.place} bind:folder />
  <Option
    kind="switch"
    label="Include ignored files"
    hint="Such as .git, and what .gitignore or .sheafignore names."
    bind:checked={filter.all}
  />
  <PatternFields bind:filter />
</Sheet>
