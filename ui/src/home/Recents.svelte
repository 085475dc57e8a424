<!-- The kept folders, each with its state, and then the other archives that were open lately. -->
<script lang="ts">
  import { resume, saver } from '../archive/keeping.svelte';
  import { tabs } from '../archive/tabs.svelte';
  import Button from '../components/Button.svelte';
  import ConfirmSheet from '../components/ConfirmSheet.svelte';
  import FormatTile from '../components/FormatTile.svelte';
  import { FORMATS } from '../lib/formats';
  import { X } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { sheets } from '../lib/sheets.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { moment, size } from '../lib/words';
  import { call, type Listed } from '../shell';
  import KeptRow from './KeptRow.svelte';

  const CLOCK_MS = 20_000;

  let now = $state(Date.now());
  let visits = $state(0);
  const archives = new Query('Reading recents', (job) => (void [saver.news, now], job.call('home', null)));
  const folders = $derived(archives.value?.filter(({ kept }) => kept) ?? []);
  const others = $derived(archives.value?.filter(({ kept }) => !kept) ?? []);

  $effect(() => {
    const clock = setInterval(() => (now = Date.now()), CLOCK_MS);
    return () => clearInterval(clock);
  });

  function onfocus() {
    now = Date.now();
    visits += 1;
  }

  async function forget({ place, kept }: Listed) {
    const remove = () => call('forgetRecent', place.id);
    const stop = () => call('setKeeping', { archive: place.id, choice: { automatic: false } }).then(remove);
    if (kept?.keeping.automatic) {
      await sheets.open(ConfirmSheet, {
        title: `Stop saving ${kept.folder.name} automatically?`,
        text: `It leaves this list. The folder, and the versions in ${place.name}, stay as they are.`,
        action: { label: 'Stop saving', run: stop },
      });
    } else {
      await toasts.attempt('The list was not changed', remove);
    }
    archives.retry();
  }
</script>

<svelte:window {onfocus} />

{#snippet list(items: Listed[])}
  <ul class="well">
    {#each items as listed (listed.place.id)}
      {@const { place, bytes, written, kept } = listed}
      <li class="row">
        <button class="row grow" title={kept?.folder.path ?? place.path} onclick={() => tabs.open(place)}>
          {#if kept}
            <KeptRow {listed} {kept} {now} {visits} />
          {:else}
            <FormatTile format={place.format} />
            <span class="grow">
              <strong class="clip">{place.name}</strong>
              <span class="clip muted small">{place.parent}</span>
            </span>
            {#if bytes === null}
              <span class="muted small">Not found</span>
            {:else}
              <span class="chip">{place.format ? FORMATS[place.format].name : 'Archive'}</span>
              <span class="figure muted small size">{size(bytes)}</span>
              <span class="figure muted small saved">{written === null ? '' : moment(written * 1000)}</span>
            {/if}
          {/if}
        </button>
        <Button
          look="quiet"
          size="small"
          icon={X}
          label="Remove {place.name} from the list"
          onclick={() => forget(listed)}
        />
      </li>
    {/each}
  </ul>
{/snippet}

{#if archives.value?.length}
  <div class="lists">
    {#if folders.length > 0}
      <section class="stack" aria-labelledby="kept">
        <div class="row">
          <h2 id="kept" class="muted grow">Kept folders</h2>
          {#if saver.isPaused}<Button size="small" onclick={resume}>Resume saving</Button>{/if}
        </div>
        {@render list(folders)}
      </section>
    {/if}
    {#if others.length > 0}
      <section class="stack" aria-labelledby="recent">
        <h2 id="recent" class="muted">Recent</h2>
        {@render list(others)}
      </section>
    {/if}
  </div>
{/if}

<style>
  .lists {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-4);
    min-height: 0;
    overflow-y: auto;
  }
  ul {
    border-radius: var(--radius-l);
  }
  li {
    gap: 0;
    padding-right: var(--space-2);
  }
  li + li {
    border-top: 1px solid var(--line);
  }
  li:hover {
    background: var(--hover);
  }
  li:not(:hover, :focus-within) > :global(:last-child) {
    opacity: 0;
  }
  button {
    gap: var(--space-3);
    height: 52px;
    padding: 0 var(--space-2) 0 var(--space-3);
    border-radius: var(--radius-l);
    outline-offset: -3px;
  }
  .clip {
    display: block;
  }
  strong {
    font-weight: 500;
  }
  .size,
  .saved {
    min-width: 56px;
    text-align: end;
  }
  .saved {
    min-width: 136px;
  }
</style>
