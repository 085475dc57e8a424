<!-- What can be said of an entry that is neither text nor a picture. -->
<script lang="ts">
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import Facts from '../components/Facts.svelte';
  import Notice from '../components/Notice.svelte';
  import { moment, number, permissions, sentence, size } from '../lib/words';
  import type { ShownFile } from '../shell';
  import { ownerOf } from './owner';

  const { file }: { file: ShownFile } = $props();
  const entry = $derived(file.entry);
  const KINDS = { file: 'File', directory: 'Folder', symlink: 'Link', other: 'Device, pipe or socket' };
  const ROW = 8;

  const dump = $derived(
    Array.from({ length: Math.ceil(file.firstBytes.length / ROW) }, (_, row) => {
      const bytes = file.firstBytes.slice(row * ROW, (row + 1) * ROW);
      const hex = bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
      const letters = bytes
        .map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·'))
        .join('');
      return `${(row * ROW).toString(16).padStart(4, '0')}  ${hex.padEnd(ROW * 3)} ${letters}`;
    }).join('\n'),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
<div class="facts" role="group" aria-label="Facts" tabindex="0">
  {#if file.problem?.code === 'unsupported'}
    <Notice>{sentence(file.problem.message)}</Notice>
  {:else if file.problem}
    <ErrorNotice error={file.problem} />
  {/if}
  <Facts
    facts={{
      Kind: entry.type === 'file' && entry.size === 0 ? 'Empty file' : KINDS[entry.type],
      'Points to': entry.target,
      Size:
        entry.type === 'file' &&
        (entry.size < 1000 ? size(entry.size) : `${size(entry.size)} (${number(entry.size)} bytes)`),
      Edited: entry.modified && moment(entry.modified),
      Permissions: entry.mode !== null && permissions(entry.mode),
      Owner: ownerOf(entry),
      'SHA-256': entry.hash,
    }}
  />
  {#if dump}
    <div class="stack">
      <h3>First bytes</h3>
      <pre class="mono muted selectable">{dump}</pre>
    </div>
  {/if}
</div>

<style>
  .facts {
    display: grid;
    align-content: start;
    gap: var(--space-4);
    overflow: auto;
    padding: var(--space-4) var(--space-3);
    outline-offset: -2px;
  }
</style>
