<script lang="ts">
  import { announce } from '../saving/announce';
  import type { Tab } from '../archive/tab.svelte';
  import Field from '../components/Field.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { Job } from '../lib/job.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { named } from '../lib/words';

  const { tab, path, close }: { tab: Tab; path: string } & SheetProps = $props();
  let to = $derived(path);

  async function run(job: Job) {
    const edit = { action: 'rename', from: path, to } as const;
    announce(tab, await tab.write(job, () => job.call('edit', { archive: tab.id, edit, message: '' })));
    tab.reveal(to);
  }
</script>

<Sheet
  title="Rename {named([path])}"
  action={{ label: 'Rename', doing: 'Saving', run, disabled: !to.trim() || to === path }}
  {close}
>
  <Field label="New name" hint="Change the part before a slash to move it. This is saved as a new version.">
    <input type="text" spellcheck="false" data-first bind:value={to} />
  </Field>
</Sheet>
