<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Empty from '../components/Empty.svelte';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import FilterBox from '../components/FilterBox.svelte';
  import List from '../components/List.svelte';
  import Loaded from '../components/Loaded.svelte';
  import PathLabel from '../components/PathLabel.svelte';
  import Sheet from '../components/Sheet.svelte';
  import { SearchX, Trash2 } from '../lib/icons';
  import { Job } from '../lib/job.svelte';
  import { Query } from '../lib/query.svelte';
  import { sheets, type SheetProps } from '../lib/sheets.svelte';
  import { count, moment, named, nameOf, size } from '../lib/words';
  import { asError, type EngineError, type Gone } from '../shell';
  import ExtractSheet from './ExtractSheet.svelte';
  import { announceRestore } from './restoring';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const ROW_HEIGHT = 34;

  let filter = $state('');
  let error = $state.raw<EngineError>();
  /** They keep their rows, so that no other file's button slides under the pointer. */
  let back = $state.raw<string[]>([]);

  // svelte-ignore state_referenced_locally (asked once, for the same reason)
  const archive = tab.id;
  const deleted = new Query('Looking through the history', (job) => job.call('deletedFiles', archive));
  const files = $derived(
    (deleted.value ?? []).filter(({ path }) => path.toLowerCase().includes(filter.toLowerCase())),
  );

  async function bringBack({ path, version }: Gone) {
    if (tab.isWriting) return;
    if (tab.link?.folder.kind !== 'folder') {
      return sheets.open(ExtractSheet, { tab, version: tab.find(version), paths: [path] });
    }
    const request = { archive, version, paths: [path], to: null, dryRun: false };
    error = undefined;
    try {
      const restored = await tab.write(new Job('Restoring'), (job) => job.call('restore', request));
      back = [...back, path];
      announceRestore(tab, `Brought back ${named([path])}`, request, restored);
    } catch (thrown) {
      error = asError(thrown);
    }
  }

  /** Shows the file as it last was. */
  function show(file: Gone | undefined) {
    if (!file) return;
    tab.select(tab.find(file.version));
    tab.reveal(file.path);
    close();
  }

  function onkey({ key }: KeyboardEvent, index: number) {
    const file = files[index];
    if (key !== ' ' || !file || back.includes(file.path)) return false;
    void bringBack(file);
    return true;
  }
</script>

<Sheet title="Deleted files" subtitle={tab.link?.folder.path ?? tab.place.name} wide {close}>
  <div class="row"><FilterBox label="Filter deleted files" bind:value={filter} /></div>
  <div class="well fill files">
    <Loaded query={deleted} failure="The history could not be read">
      {#if files.length === 0}
        <Empty icon={filter ? SearchX : Trash2} title={filter ? 'No file matches' : 'Nothing was deleted'} />
      {:else}
        <List
          label="Deleted files"
          count={files.length}
          height={() => ROW_HEIGHT}
          onactivate={(index) => show(files[index])}
          {onkey}
        >
          {#snippet row(index)}
            {@const file = files[index]}
            {#if file}
              <PathLabel path={file.path} />
              <span class="figure muted small">
                {size(file.size)} · {file.deleted ? moment(file.deleted) : 'Since the last save'}
              </span>
              <span class="outcome">
                {#if back.includes(file.path)}
                  <span class="chip accent">Back</span>
                {:else}
                  <Button
                    size="small"
                    aria-label="Bring back {nameOf(file.path)}"
                    aria-disabled={tab.isWriting}
                    onclick={() => bringBack(file)}
                  >
                    Bring back
                  </Button>
                {/if}
              </span>
            {/if}
          {/snippet}
        </List>
      {/if}
    </Loaded>
  </div>
  {#if error}<ErrorNotice {error} />{/if}
  {#snippet aside()}
    {#if files.length > 0}
      <span class="muted">{count(files.length, 'file')}. Double-click one to look at it first.</span>
    {/if}
  {/snippet}
</Sheet>

<style>
  .files {
    flex: none;
    height: min(340px, 48vh);
  }
  .outcome {
    display: flex;
    flex: none;
    justify-content: center;
    min-width: 92px;
  }
</style>
