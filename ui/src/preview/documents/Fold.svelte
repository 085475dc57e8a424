<!-- Stands for what did not change, until it is clicked. -->
<script lang="ts">
  import { UnfoldVertical } from '../../lib/icons';

  const {
    label,
    headings = '',
    onclick,
  }: { label: string; headings?: string; onclick: () => void } = $props();
</script>

<button class="fold row muted small" {onclick}>
  <UnfoldVertical />
  <span class="figure">{label}</span>
  {#if headings}<bdi class="clip" title={headings}>{headings}</bdi>{/if}
</button>

<style>
  button {
    width: 100%;
    height: 28px;
    margin: var(--space-2) 0;
    padding: 0 var(--space-2);
    border-radius: var(--radius-m);
    background: var(--sunken);
    font-weight: 400;
    -webkit-user-select: none;
    user-select: none;
  }
  button:hover {
    color: var(--ink);
  }
  button :global(svg.lucide) {
    width: 14px;
    height: 14px;
  }
  bdi {
    font-weight: 600;
  }
</style>
