<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import BoxedList from '../components/BoxedList.svelte';
  import Button from '../components/Button.svelte';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import Field from '../components/Field.svelte';
  import Sheet from '../components/Sheet.svelte';
  import { GitBranch, Trash2 } from '../lib/icons';
  import { Job } from '../lib/job.svelte';
  import { sheets, type SheetProps } from '../lib/sheets.svelte';
  import SwitchSheet from '../restoring/SwitchSheet.svelte';
  import { asError, type Amendment, type EngineError } from '../shell';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const branches = $derived(
    tab.newestFirst.flatMap((version) => version.refs.map((name) => ({ name, version }))),
  );
  const start = $derived(tab.version ?? tab.head);
  let name = $state('');
  let error = $state.raw<EngineError>();

  const amend = (job: Job, amendment: Amendment) =>
    tab.write(job, () => job.call('amend', { archive: tab.id, amendments: [amendment] }));

  async function create(job: Job) {
    if (start) await amend(job, { action: 'createRef', name: name.trim(), version: start.id });
    name = '';
    return false;
  }

  function remove(name: string) {
    error = undefined;
    amend(new Job('Saving'), { action: 'deleteRef', name }).catch((thrown) => (error = asError(thrown)));
  }

  function switchTo(name: string) {
    void sheets.open(SwitchSheet, { tab, name });
    close();
  }
</script>

<Sheet
  title="Branches"
  dismissLabel="Done"
  action={{ label: 'Create branch', doing: 'Saving', run: create, disabled: !name.trim() || !start }}
  {close}
>
  <p>
    A branch is a separate line of versions, for trying something out. New versions go on the current one.
  </p>
  <BoxedList label="Branches" items={branches}>
    {#snippet row({ name, version })}
      <GitBranch color="var(--muted)" />
      <span class="clip">{name}</span>
      <span class="figure muted small">at version {version.number}</span>
      <span class="grow"></span>
      {#if name === tab.overview?.summary.currentRef}
        <span class="chip accent figure">Current</span>
      {:else}
        <Button size="small" aria-label="Switch to {name}" onclick={() => switchTo(name)}>Switch…</Button>
        <Button
          look="quiet"
          size="small"
          icon={Trash2}
          label="Delete the branch {name}; its versions stay"
          onclick={() => remove(name)}
        />
      {/if}
    {/snippet}
  </BoxedList>
  {#if error}<ErrorNotice {error} />{/if}
  {#if start}
    <Field label="New branch from version {start.number}">
      <input type="text" placeholder="Name" spellcheck="false" data-first bind:value={name} />
    </Field>
  {/if}
</Sheet>
