<!-- A PDF by its words or by its pages. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import Segmented from '../../../components/Segmented.svelte';
  import type { MarkedPage, Passage } from '../../../shell';
  import { makeRoomForTwo } from '../../viewing.svelte';
  import { isChanged } from '../folding';
  import Prose from '../prose/Prose.svelte';
  import type { Shown } from '../shown';
  import PdfPages from './PdfPages.svelte';

  const { shown, passages, pages }: { shown: Shown; passages: Passage[]; pages: MarkedPage[] } = $props();

  /** The words come first where they show something that the pages cannot: an edit, or a search's hit. */
  function firstForm() {
    const isEdit = pages.some((page) => page.old !== null) && pages.some((page) => page.new !== null);
    const hasNewWords = passages.some((passage) => isChanged(passage) && passage.body.kind === 'paragraph');
    return shown.pattern || (isEdit && hasNewWords) ? 'words' : 'pages';
  }

  let form = $state(untrack(firstForm));

  function choose(chosen: string) {
    if (chosen === 'pages' && shown.compare) makeRoomForTwo();
    form = chosen;
  }
</script>

{#snippet formSwitch()}
  <Segmented
    label="Show as"
    segments={[
      { value: 'words', label: 'Words' },
      { value: 'pages', label: 'Pages' },
    ]}
    bind:value={() => form, choose}
  />
{/snippet}

{#if form === 'words'}
  <Prose {shown} {passages}>{@render formSwitch()}</Prose>
{:else}
  <PdfPages {shown} {pages}>{@render formSwitch()}</PdfPages>
{/if}
