<script lang="ts">
  import { FORMATS } from '../lib/formats';
  import { File } from '../lib/icons';
  import type { Format } from '../shell';

  const { format }: { format: Format | null } = $props();
  const Glyph = $derived(format ? FORMATS[format].icon : File);
</script>

<span><Glyph /></span>

<style>
  span {
    display: flex;
    flex: none;
    padding: 7px;
    border-radius: var(--radius-m);
    background: var(--accent-soft);
    color: var(--accent-ink);
  }
</style>
