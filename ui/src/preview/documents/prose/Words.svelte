<!-- The words of a paragraph. A link is shown, and never followed. -->
<script lang="ts">
  import type { Mark, Piece } from '../../../shell';
  import { runsOf, type Run } from './passages';

  const { pieces, pattern }: { pieces: Piece[]; pattern: RegExp | undefined } = $props();
  const TAGS: Partial<Record<Mark, string>> = { added: 'ins', removed: 'del' };
  const tagOf = (run: Run) => TAGS[run.mark] ?? (run.isFound ? 'mark' : 'span');
</script>

{#each runsOf(pieces, pattern) as run, index (index)}<svelte:element
    this={tagOf(run)}
    class={{
      bold: run.bold,
      italic: run.italic,
      link: run.link,
      note: run.isNote,
      restyled: run.mark === 'restyled',
    }}
    title={run.link}
  >
    {run.text}
  </svelte:element>{/each}

<style>
  .bold {
    font-weight: 650;
  }
  .italic {
    font-style: italic;
  }
  .note {
    font-size: 0.72em;
    line-height: 0;
    vertical-align: super;
  }
  .link:not(ins, del) {
    color: var(--accent-ink);
    text-decoration: underline;
  }
  .restyled {
    background: var(--caution-soft);
    text-decoration: underline dotted var(--caution);
    text-underline-offset: 3px;
  }
</style>
