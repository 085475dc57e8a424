<script lang="ts">
  import { untrack } from 'svelte';
  import type { Tab } from '../archive/tab.svelte';
  import CompactOption from '../components/CompactOption.svelte';
  import Disclosure from '../components/Disclosure.svelte';
  import Facts from '../components/Facts.svelte';
  import Field from '../components/Field.svelte';
  import Option from '../components/Option.svelte';
  import Sheet from '../components/Sheet.svelte';
  import { FORMATS } from '../lib/formats';
  import type { Job } from '../lib/job.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { count, listed, size } from '../lib/words';
  import type { Amendment, Summary } from '../shell';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const summary = untrack(() => tab.overview?.summary as Summary);
  const before = {
    about: { description: summary.description, author: summary.author, tags: summary.tags.join(', ') },
    config: summary.config,
    compact: summary.compact,
    checksum: summary.checksum,
  };
  const form = $state(structuredClone(before));
  const hasChanged = (part: keyof typeof before) =>
    JSON.stringify(form[part]) !== JSON.stringify(before[part]);

  function run(job: Job) {
    const { about, config } = form;
    const amendments: Amendment[] = [];
    if (hasChanged('about')) amendments.push({ action: 'describe', ...about, tags: listed(about.tags) });
    if (hasChanged('config')) amendments.push({ action: 'configure', config });
    if (hasChanged('compact')) amendments.push({ action: 'compact', enabled: form.compact });
    if (hasChanged('checksum')) amendments.push({ action: 'checksum', enabled: form.checksum });
    return tab.write(job, () => job.call('amend', { archive: tab.id, amendments }));
  }
</script>

<Sheet title="Details" action={tab.hasHistory ? { label: 'Save', doing: 'Saving', run } : undefined} {close}>
  <Facts
    facts={{
      Archive: tab.place.path,
      Format: `${FORMATS[summary.format].name} ${summary.formatVersion}`,
      Size: `${size(summary.archiveBytes)}, for ${count(summary.files, 'file')} of ${size(summary.bytes)}`,
      Description: !tab.hasHistory && summary.description,
    }}
  />
  {#if tab.hasHistory}
    <Field label="Description">
      <textarea rows="2" data-first bind:value={form.about.description}></textarea>
    </Field>
    <div class="pair">
      <Field label="Author"><input type="text" bind:value={form.about.author} /></Field>
      <Field label="Tags">
        <input type="text" placeholder="work, writing" bind:value={form.about.tags} />
      </Field>
    </div>
    <Disclosure label="Storage options">
      <div class="pair">
        <Field label="Compression level" hint="From 0 (fastest) to 9 (smallest).">
          <input
            type="number"
            min="0"
            max="9"
            placeholder="Default"
            bind:value={form.config.compressionLevel}
          />
        </Field>
        <Field label="History limit in MB" hint="Sheaf warns, and removes nothing.">
          <input
            type="number"
            min="0"
            step="any"
            placeholder="None"
            bind:value={form.config.maxHistorySize}
          />
        </Field>
      </div>
      <Option label="Remove unused data with every save" bind:checked={form.config.autoGc} />
      <CompactOption bind:checked={form.compact} />
      <Option label="Add a checksum to the list of versions" bind:checked={form.checksum} />
    </Disclosure>
  {/if}
</Sheet>

<style>
  .pair {
    display: flex;
    gap: var(--space-4);
  }
</style>
