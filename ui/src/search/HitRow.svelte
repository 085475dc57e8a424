<script lang="ts">
  import PathLabel from '../components/PathLabel.svelte';
  import { File, FileText, MessageSquare, Tag } from '../lib/icons';
  import type { Hit } from '../shell';
  import { patternOf, versionsInWords } from './matching';

  const { hit, query }: { hit: Hit; query: string } = $props();
  const Glyph = $derived({ message: MessageSquare, tag: Tag, name: File, text: FileText }[hit.kind]);
  const versions = $derived(versionsInWords(hit.kind === 'text' ? hit.versions : [hit.number]));
</script>

{#snippet excerpt()}
  {#each hit.excerpt.split(patternOf(query)) as part, index (index)}{#if index % 2}<mark>
        {part}
      </mark>{:else}{part}{/if}{/each}
{/snippet}

<Glyph color="var(--muted)" />
<div class="grow">
  <div class="row">
    {#if hit.path === null}
      <bdi class="clip grow">{@render excerpt()}</bdi>
    {:else}
      <PathLabel path={hit.line ? `${hit.path}:${hit.line}` : hit.path} />
    {/if}
    {#if hit.deleted}<span class="chip figure">Deleted</span>{/if}
    <span class="versions clip figure muted small" title={versions}>{versions}</span>
  </div>
  {#if hit.kind === 'text'}<p class="clip muted small" dir="auto">{@render excerpt()}</p>{/if}
</div>

<style>
  .versions {
    max-width: 40%;
  }
</style>
