<!-- Several automatic versions in one row. -->
<script lang="ts">
  import Button from '../components/Button.svelte';
  import { ChevronDown, ChevronRight } from '../lib/icons';
  import { count, time } from '../lib/words';
  import type { Run } from './runs';

  const { run, isOpen, toggle }: { run: Run; isOpen: boolean; toggle: () => void } = $props();
  const title = $derived(count(run.versions.length, 'automatic save'));
  const [from, to] = $derived([time(run.oldest.timestamp), time(run.newest.timestamp)]);
</script>

<div class="row run">
  <div class="grow">
    <div class="clip muted title">{title}</div>
    <div class="row small muted figure times">{from === to ? from : `${from} to ${to}`}</div>
  </div>
  <Button
    look="quiet"
    size="small"
    tabindex={-1}
    icon={isOpen ? ChevronDown : ChevronRight}
    label="{isOpen ? 'Fold' : 'Unfold'} {title}"
    onclick={toggle}
  />
</div>

<style>
  .title {
    font-weight: 500;
  }
  .times {
    height: 24px;
  }
</style>
