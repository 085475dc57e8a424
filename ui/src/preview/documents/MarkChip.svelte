<!-- Says in a word what became of a slide, a page or a sheet. -->
<script lang="ts">
  import type { Mark } from '../../shell';

  const { mark, text }: { mark: Mark; text?: string } = $props();
  const WORDS: Record<Mark, string> = {
    same: '',
    added: 'New',
    removed: 'Deleted',
    edited: 'Edited',
    restyled: 'Formatting',
    movedAway: 'Moved',
    movedHere: 'Moved',
  };
</script>

{#if mark !== 'same'}<span class="chip figure {mark}">{text ?? WORDS[mark]}</span>{/if}

<style>
  .chip {
    box-shadow: none;
    background: var(--caution-soft);
    color: var(--caution);
  }
  .added {
    background: var(--added-soft);
    color: var(--added);
  }
  .removed {
    background: var(--removed-soft);
    color: var(--removed);
  }
  .movedHere {
    background: var(--accent-soft);
    color: var(--accent-ink);
  }
</style>
