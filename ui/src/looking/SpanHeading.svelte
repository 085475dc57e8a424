<!-- Says which version, or which two, the list below is about. -->
<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import { X } from '../lib/icons';
  import { moment } from '../lib/words';

  const { tab }: { tab: Tab } = $props();
  const [title, detail] = $derived.by(() => {
    const { base, version } = tab;
    if (base && version) {
      return [
        `From version ${base.number} to ${version.number}`,
        `${moment(base.timestamp)} → ${moment(version.timestamp)}`,
      ];
    }
    if (version)
      return [
        version.message.trim() || 'No message',
        `Version ${version.number} · ${moment(version.timestamp)}`,
      ];
    return tab.span.kind === 'unsaved'
      ? ['Not saved yet', tab.link?.folder.path]
      : ['In no version', 'As the archive holds them now'];
  });
</script>

<div class="row heading">
  <div class="grow">
    <h2 class="clip" title={title.slice(0, 1000)}>{title.slice(0, 300)}</h2>
    <p class="clip muted small" title={detail}>{detail}</p>
  </div>
  {#if tab.base}<Button
      look="quiet"
      size="small"
      icon={X}
      label="Stop comparing"
      onclick={() => tab.select(tab.version)}
    />{/if}
</div>

<style>
  .heading {
    flex: none;
    padding: 10px var(--space-3) var(--space-2);
  }
</style>
