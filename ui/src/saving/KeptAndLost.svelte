<!-- Of what the archive can hold, what the target holds too. -->
<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import { Check, X } from '../lib/icons';
  import { setup } from '../lib/setup.svelte';
  import type { Format, Holds } from '../shell';

  const {
    tab,
    holds,
    target,
    isOneVersion,
  }: { tab: Tab; holds: Holds; target: Format; isOneVersion: boolean } = $props();

  const NAMES: Partial<Record<keyof Holds, string>> = {
    history: 'History',
    contents: 'Text files',
    binary: 'Binary files',
    folders: 'Empty folders',
    links: 'Links',
    modes: 'Permissions',
    times: 'Times',
    owners: 'Owners',
  };
  // An archive in Babel is a JCF inside, and holds what that does.
  const kept = $derived(setup.facts(target === 'babel' ? 'jcf' : target).holds);
  const had = $derived({ ...holds, history: tab.versions.length > 1 && !isOneVersion });
  const aspects = $derived((Object.keys(NAMES) as (keyof Holds)[]).filter((aspect) => had[aspect]));
</script>

<ul class="row small" aria-label="What is kept">
  {#each aspects as aspect (aspect)}
    <li class="row" class:lost={!kept[aspect]}>
      {#if kept[aspect]}<Check role="img" aria-label="Kept:" />{:else}<X role="img" aria-label="Lost:" />{/if}
      {NAMES[aspect]}
    </li>
  {/each}
</ul>

<style>
  ul {
    flex-wrap: wrap;
    gap: var(--space-1) var(--space-3);
  }
  li {
    gap: 3px;
  }
  li :global(svg.lucide) {
    width: 14px;
    height: 14px;
    stroke-width: 2.4;
  }
  li:not(.lost) :global(svg) {
    color: var(--added);
  }
  .lost {
    color: var(--removed);
  }
</style>
