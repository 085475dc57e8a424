<!-- The versions that changed one file, through its renames, and what each did to it. -->
<script lang="ts">
  import { can } from '../app/actions';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import ChangeMark from '../components/ChangeMark.svelte';
  import Empty from '../components/Empty.svelte';
  import List, { ROW_HEIGHT } from '../components/List.svelte';
  import Loaded from '../components/Loaded.svelte';
  import { History } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { sheets } from '../lib/sheets.svelte';
  import { firstLine, moment } from '../lib/words';
  import RestoreSheet from '../restoring/RestoreSheet.svelte';
  import DiffView from './DiffView.svelte';
  import { requestFor, type Source } from './source';

  const { tab, path }: { tab: Tab; path: string } = $props();

  const history = new Query('Following the file', (job) =>
    job.call('fileHistory', { archive: tab.current, path, at: tab.version?.id ?? null }),
  );
  let cursor = $derived((void history.value, 0));
  const event = $derived(history.value?.[cursor]);
  const preview = new Query('Reading', (job) => {
    if (!event) return undefined;
    const source: Source = { tab, span: { kind: 'version', id: event.version.id }, path: event.change.path };
    return job.call('preview', { ...requestFor(source), compare: true }).then((shown) => ({ shown, source }));
  });
  const isRestorable = $derived(event?.change.kind !== 'deleted' && tab.hasContents && can('addFiles'));

  function restore() {
    if (event && isRestorable)
      void sheets.open(RestoreSheet, { tab, version: event.version, paths: [event.change.path] });
  }
</script>

<Loaded query={history} failure="The history could not be read">
  {#snippet children(events)}
    {#if events.length === 0}
      <Empty
        icon={History}
        title="No version has changed this"
        text="A file’s history starts when it is first saved."
      />
    {:else}
      <div class="events" style:height="{Math.min(events.length, 6.5) * ROW_HEIGHT + 9}px">
        <List label="History of the file" count={events.length} bind:cursor onactivate={restore}>
          {#snippet row(index)}
            {@const item = events[index]}
            {#if item}
              <ChangeMark kind={item.change.kind} />
              <span class="figure muted">{item.version.number}</span>
              <bdi class="clip grow" title={item.change.path}>{firstLine(item.version.message)}</bdi>
              {#if index === cursor && isRestorable}
                <Button size="small" title="Restore this file as it was then" onclick={restore}>
                  Restore file
                </Button>
              {:else}
                <span class="figure muted small">{moment(item.version.timestamp)}</span>
              {/if}
            {/if}
          {/snippet}
        </List>
      </div>
      <Loaded query={preview} failure="The file could not be read">
        {#snippet children({ shown, source })}<DiffView preview={shown} {source} />{/snippet}
      </Loaded>
    {/if}
  {/snippet}
</Loaded>

<style>
  .events {
    display: flex;
    flex: none;
    max-height: 40%;
    border-bottom: 1px solid var(--line);
  }
</style>
