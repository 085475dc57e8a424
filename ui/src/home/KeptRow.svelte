<!-- A kept folder, and how it is doing. -->
<script lang="ts">
  import { saver } from '../archive/keeping.svelte';
  import FormatTile from '../components/FormatTile.svelte';
  import { CircleAlert, CircleCheck, CircleDashed } from '../lib/icons';
  import { Query, TYPING_MS } from '../lib/query.svelte';
  import { ago, size } from '../lib/words';
  import type { KeptFolder, Listed } from '../shell';
  import { folderState } from './folder-state';

  interface Props {
    listed: Listed;
    kept: KeptFolder;
    now: number;
    /** Counts the returns to the window, on each of which the folder is read again. */
    visits: number;
  }

  const { listed, kept, now, visits }: Props = $props();
  const ICONS = { good: CircleCheck, plain: CircleDashed, trouble: CircleAlert };

  // Derived one by one, so that news of another folder does not have this one read again.
  const id = $derived(listed.place.id);
  const written = $derived(listed.written);
  const trouble = $derived(kept.trouble);
  const isThere = $derived(written !== null && kept.folder.kind !== 'missing');
  const glance = new Query(
    'Looking for changes',
    (job) => {
      void [written, trouble, visits];
      job.mayAskForPassword = false;
      return isThere ? job.call('glance', id) : undefined;
    },
    TYPING_MS,
  );

  const condition = $derived(
    folderState(
      { kept, hasArchive: listed.bytes !== null, glance: glance.value, failure: glance.error },
      now,
    ),
  );
  const Glyph = $derived(ICONS[condition.tone]);
  const manner = $derived(!kept.keeping.automatic ? 'By hand' : saver.isPaused ? 'Paused' : 'Automatic');
  const check = $derived(
    kept.keeping.checked
      ? `checked for damage ${ago(kept.keeping.checked, now)}`
      : 'not yet checked for damage',
  );
</script>

<FormatTile format={listed.place.format} />
<span class="grow">
  <strong class="clip line">{kept.folder.name}</strong>
  <span class="clip line muted small">
    {listed.place.path}{listed.bytes === null ? '' : ` · ${size(listed.bytes)}`}
  </span>
</span>
<span class="state" title={condition.reason}>
  <span class="row {condition.tone}"><Glyph />{condition.text}</span>
  <span class="clip line muted small">{condition.reason ?? `${manner} · ${check}`}</span>
</span>

<style>
  .line {
    display: block;
  }
  strong {
    font-weight: 500;
  }
  .state {
    flex: none;
    max-width: 55%;
    text-align: end;
  }
  .row {
    justify-content: end;
    gap: 6px;
  }
  .good :global(svg) {
    color: var(--added);
  }
  .trouble {
    color: var(--removed);
    font-weight: 500;
  }
</style>
