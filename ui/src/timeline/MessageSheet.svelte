<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Facts from '../components/Facts.svelte';
  import Field from '../components/Field.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { Job } from '../lib/job.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { listed, moment } from '../lib/words';
  import type { Amendment, Version } from '../shell';

  const { tab, version, close }: { tab: Tab; version: Version } & SheetProps = $props();
  let message = $derived(version.message);
  let tags = $derived(version.tags.join(', '));

  function run(job: Job) {
    // An earlier try may have got halfway.
    const now = tab.find(version.id) ?? version;
    const wanted = tags === version.tags.join(', ') ? version.tags : [...new Set(listed(tags))];
    const amendments: Amendment[] = [
      ...wanted
        .filter((name) => !now.tags.includes(name))
        .map((name) => ({ action: 'tag', version: now.id, name }) as const),
      ...now.tags
        .filter((name) => !wanted.includes(name))
        .map((name) => ({ action: 'untag', name }) as const),
    ];
    if (message !== now.message) amendments.push({ action: 'message', version: now.id, message });
    return tab.write(job, () => job.call('amend', { archive: tab.id, amendments }));
  }
</script>

<Sheet title="Version {version.number}" action={{ label: 'Save', doing: 'Saving', run }} {close}>
  <Field
    label="Message"
    hint={version.automatic
      ? 'With a message or a tag of yours, this automatic version is never thinned out.'
      : undefined}
  >
    <textarea rows="3" bind:value={message}></textarea>
  </Field>
  <Field label="Tags" hint="Short names that make a version easy to find, with commas between them.">
    <input type="text" placeholder="sent, final" spellcheck="false" data-first bind:value={tags} />
  </Field>
  <Facts facts={{ Saved: moment(version.timestamp), By: version.author, Id: version.id }} />
</Sheet>
