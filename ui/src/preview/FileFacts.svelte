<!-- What can be said of an entry that is not text, a picture or a readable document. -->
<script lang="ts">
  import Disclosure from '../components/Disclosure.svelte';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import Facts from '../components/Facts.svelte';
  import FileIcon from '../components/FileIcon.svelte';
  import Notice from '../components/Notice.svelte';
  import { count, moment, permissions, sentence, size } from '../lib/words';
  import type { Change, EngineError, ShownFile } from '../shell';
  import { kindOf } from './kinds';
  import OpenVersions from './OpenVersions.svelte';
  import { ownerOf } from './owner';
  import type { Source } from './source';

  interface Props {
    file: ShownFile;
    source: Source;
    change: Change | null;
    /** Why it cannot be shown. */
    problem?: EngineError | null;
  }

  const { file, source, change, problem = file.problem }: Props = $props();
  const entry = $derived(file.entry);
  const KINDS = { directory: 'Folder', symlink: 'Link', other: 'Device, pipe or socket' };
  const ROW = 8;
  const kindOfFile = $derived(entry.size === 0 ? 'Empty file' : kindOf(entry.path));
  const facts = $derived([
    entry.target && `Points to ${entry.target}`,
    entry.type === 'file' && size(entry.size),
    entry.modified && `Edited ${moment(entry.modified)}`,
  ]);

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
  <div class="row title">
    <span class="glyph"><FileIcon {entry} /></span>
    <div class="grow">
      <h2 class="wrap">{entry.type === 'file' ? kindOfFile : KINDS[entry.type]}</h2>
      <p class="muted wrap">{facts.filter(Boolean).join(' · ')}</p>
    </div>
  </div>
  {#if problem?.code === 'unsupported'}
    <Notice>{sentence(problem.message)}</Notice>
  {:else if problem}
    <ErrorNotice error={problem} />
  {:else if entry.type === 'file' && entry.size > 0}
    <p class="muted">Sheaf cannot show what is in this file, but its own program can.</p>
  {/if}
  {#if entry.type === 'file' && !file.problem}<OpenVersions {source} {change} />{/if}
  <Disclosure label="Details">
    <Facts
      facts={{
        Size: entry.type === 'file' && count(entry.size, 'byte'),
        Permissions: entry.mode !== null && permissions(entry.mode),
        Owner: ownerOf(entry),
        'SHA-256': entry.hash,
      }}
    />
    {#if dump}
      <h3>First bytes</h3>
      <pre class="mono muted selectable">{dump}</pre>
    {/if}
  </Disclosure>
</div>

<style>
  .facts {
    display: grid;
    align-content: start;
    gap: var(--space-4);
    overflow: auto;
    padding: var(--space-5) var(--space-4);
    outline-offset: -2px;
  }
  .title {
    gap: var(--space-3);
  }
  h2 {
    font-size: var(--text-l);
  }
  .glyph {
    display: flex;
    padding: var(--space-3);
    border-radius: var(--radius-l);
    background: var(--sunken);
  }
  .glyph :global(svg.lucide) {
    width: 24px;
    height: 24px;
  }
</style>
