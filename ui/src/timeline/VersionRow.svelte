<script lang="ts">
  import { can, perform } from '../app/actions';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import ChangeCounts from '../components/ChangeCounts.svelte';
  import { GitBranch, Tag, TriangleAlert } from '../lib/icons';
  import { firstLine, time } from '../lib/words';
  import type { Version } from '../shell';

  interface Props {
    tab: Tab;
    version: Version;
    showsBranches: boolean;
    /** Whether the linked folder equals the version on show. */
    isInFolder: boolean;
  }

  const { tab, version, showsBranches, isInFolder }: Props = $props();
  const SWEEPING = 'Most of the folder was deleted or rewritten';

  const isOnShow = $derived(tab.span.kind === 'version' && version.id === tab.version?.id);
  const labels = $derived([
    ...(showsBranches ? version.refs : []).map((name) => ({ name, icon: GitBranch })),
    ...version.tags.map((name) => ({ name, icon: Tag })),
  ]);
</script>

<div class="row">
  <span class="figure muted number">{version.number}</span>
  <bdi class="clip" class:named={!version.automatic} title={version.message.slice(0, 1000)}>
    {firstLine(version.message).slice(0, 300)}
  </bdi>
  {#if tab.overview?.sweeping.includes(version.id)}
    <span class="row" role="img" aria-label={SWEEPING} title={SWEEPING}>
      <TriangleAlert color="var(--caution)" />
    </span>
  {/if}
  {#each labels.slice(0, 2) as label (label)}
    <span class="chip" class:accent={label.icon === Tag} title={label.name}>
      <label.icon /><span class="clip">{label.name}</span>
    </span>
  {/each}
  {#if labels.length > 2}
    <span class="chip figure" title={labels.map(({ name }) => name).join(', ')}>+{labels.length - 2}</span>
  {/if}
</div>
<div class="row details">
  <span class="clip small muted" title={version.automatic ? version.author : undefined}>
    {[time(version.timestamp), version.automatic ? 'Automatic' : version.author].filter(Boolean).join(' · ')}
  </span>
  {#if version.counts}<ChangeCounts counts={version.counts} />{/if}
  {#if isOnShow && isInFolder}
    <span class="restore small muted figure">In your folder</span>
  {:else if isOnShow && tab.hasContents && tab.takesVersions}
    <span class="restore">
      <Button look="primary" size="small" aria-disabled={!can('restore')} onclick={() => perform('restore')}>
        Restore
      </Button>
    </span>
  {/if}
</div>

<style>
  .row {
    gap: 6px;
  }
  .number,
  .named {
    font-weight: 500;
  }
  .chip:not(.figure) {
    flex: 0 0.3 auto;
    min-width: 44px;
    max-width: 40%;
  }
  .details {
    height: 24px;
  }
  .restore {
    display: flex;
    margin-left: auto;
  }
</style>
