<script lang="ts">
  import { ArrowRight, Minus, Pencil, Plus } from '../lib/icons';
  import type { ChangeKind } from '../shell';

  const { kind }: { kind: ChangeKind } = $props();
  const MARKS = {
    added: { icon: Plus, name: 'Added' },
    modified: { icon: Pencil, name: 'Edited' },
    deleted: { icon: Minus, name: 'Deleted' },
    renamed: { icon: ArrowRight, name: 'Renamed' },
  };
  const mark = $derived(MARKS[kind]);
</script>

<span class={kind} role="img" aria-label={mark.name} title={mark.name}><mark.icon /></span>

<style>
  span {
    display: flex;
    flex: none;
    padding: 3px;
    border-radius: var(--radius-s);
    background: color-mix(in srgb, currentColor 15%, transparent);
  }
  span :global(svg.lucide) {
    width: 11px;
    height: 11px;
    stroke-width: 2.8;
  }
  .added {
    color: var(--added);
  }
  .modified {
    color: var(--caution);
  }
  .deleted {
    color: var(--removed);
  }
  .renamed {
    color: var(--accent-ink);
  }
</style>
