<script lang="ts">
  import { tabs } from '../archive/tabs.svelte';
  import Button from '../components/Button.svelte';
  import FormatTile from '../components/FormatTile.svelte';
  import { FORMATS } from '../lib/formats';
  import { X } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { moment, size } from '../lib/words';
  import { call, type Place } from '../shell';

  const recents = new Query('Reading recents', (job) => job.call('recents', null));

  async function forget(place: Place) {
    await toasts.attempt('The list was not changed', () => call('forgetRecent', place.id));
    recents.retry();
  }
</script>

{#if recents.value?.length}
  <section class="stack" aria-labelledby="recent">
    <h2 id="recent" class="muted">Recent</h2>
    <ul class="well">
      {#each recents.value as { place, bytes, saved } (place.id)}
        <li class="row">
          <button class="row grow" title={place.path} onclick={() => tabs.open(place)}>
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
              <span class="figure muted small saved">{saved === null ? '' : moment(saved * 1000)}</span>
            {/if}
          </button>
          <Button
            look="quiet"
            size="small"
            icon={X}
            label="Remove {place.name} from the list"
            onclick={() => forget(place)}
          />
        </li>
      {/each}
    </ul>
  </section>
{/if}

<style>
  section {
    min-height: 0;
  }
  ul {
    overflow-y: auto;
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
