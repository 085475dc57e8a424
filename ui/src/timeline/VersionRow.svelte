<script lang="ts" module>
  export const VERSION_HEIGHT = 54;
  export const HEADING_HEIGHT = 28;
</script>

<script lang="ts">
  import { can, perform } from '../app/actions';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import ChangeCounts from '../components/ChangeCounts.svelte';
  import { GitBranch, Tag } from '../lib/icons';
  import { firstLine, time } from '../lib/words';
  import type { Version } from '../shell';
  import type { Rails } from './lanes';
  import Rail from './Rail.svelte';

  interface Props {
    tab: Tab;
    version: Version;
    /** The day, on the first row of each. */
    heading: string | undefined;
    rails: Rails;
    indent: number;
    showsBranches: boolean;
  }

  const { tab, version, heading, rails, indent, showsBranches }: Props = $props();
  const top = $derived(heading ? HEADING_HEIGHT : 0);
  const isSelected = $derived(version.id === tab.version?.id || version.id === tab.base?.id);
  const offersRestore = $derived(
    isSelected && tab.span.kind === 'version' && tab.hasContents && tab.takesVersions,
  );
  const labels = $derived([
    ...(showsBranches ? version.refs : []).map((name) => ({ name, icon: GitBranch })),
    ...version.tags.map((name) => ({ name, icon: Tag })),
  ]);
</script>

{#if heading}
  <div class="heading small muted" style:height="{top}px" style:padding-left="{indent}px">{heading}</div>
{/if}
<div class="version" style:height="{VERSION_HEIGHT}px" style:padding-left="{indent}px">
  <div class="row">
    <span class="figure muted number">{version.number}</span>
    <bdi class="clip message" title={version.message.slice(0, 1000)}>
      {firstLine(version.message).slice(0, 300)}
    </bdi>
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
    <span class="clip small muted">
      {[time(version.timestamp), version.author].filter(Boolean).join(' · ')}
    </span>
    {#if version.counts}<ChangeCounts counts={version.counts} />{/if}
    {#if offersRestore}
      <span class="restore">
        <Button
          look="primary"
          size="small"
          aria-disabled={!can('restore')}
          onclick={() => perform('restore')}
        >
          Restore
        </Button>
      </span>
    {/if}
  </div>
</div>
<Rail
  {rails}
  width={indent}
  height={top + VERSION_HEIGHT}
  y={top + 15}
  {isSelected}
  isHead={version.id === tab.head?.id}
/>

<style>
  .heading {
    padding-top: 7px;
    font-weight: 600;
  }
  .version {
    padding: 6px 6px 0 0;
    border-radius: var(--radius-m);
    background: var(--row-background, none);
    box-shadow: var(--row-ring, none);
  }
  .row {
    gap: 6px;
  }
  .number,
  .message {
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
