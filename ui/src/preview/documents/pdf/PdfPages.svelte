<!-- A PDF's pages as drawn. In a comparison, each that changed lies beside the one that it was. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { count } from '../../../lib/words';
  import { call, type DocumentId, type MarkedPage } from '../../../shell';
  import Scroller from '../../Scroller.svelte';
  import Fold from '../Fold.svelte';
  import { changedIndices, fold, indicesOf, isChanged } from '../folding';
  import MarkChip from '../MarkChip.svelte';
  import type { Shown } from '../shown';
  import Stepper from '../Stepper.svelte';
  import type { Pdf } from './drawing';
  import PdfPage from './PdfPage.svelte';

  const { shown, pages, children }: { shown: Shown; pages: MarkedPage[]; children: Snippet } = $props();
  const opened = new SvelteSet<number>();
  const changes = $derived(changedIndices(pages));
  const stretches = $derived(
    fold(pages.length, (index) => changes.length === 0 || isChanged(pages[index]), opened, 1),
  );
  const hasOld = $derived(shown.compare && pages.some((page) => page.old !== null));
  const hasNew = $derived(pages.some((page) => page.new !== null));

  let scroller = $state<Scroller>();
  let current = $state(-1);
  let older = $state.raw<Promise<Pdf>>();
  let newer = $state.raw<Promise<Pdf>>();

  async function load(document: DocumentId, isOlder: boolean) {
    // Loaded on first use, to keep it out of the window's start-up.
    const [{ Pdf }, bytes] = await Promise.all([
      import('./drawing'),
      call('documentBytes', { document, older: isOlder }),
    ]);
    return new Pdf(bytes);
  }

  $effect(() => {
    const files = [
      hasOld ? load(shown.document, true) : undefined,
      hasNew ? load(shown.document, false) : undefined,
    ];
    [older, newer] = files;
    return () =>
      files.forEach((file) =>
        file?.then(
          (pdf) => pdf.close(),
          () => undefined,
        ),
      );
  });

  function go(change: number) {
    current = change;
    void scroller?.show(changes[change] ?? 0);
  }
</script>

{#snippet controls()}
  <Stepper total={changes.length} {current} ongo={go} />
  {@render children()}
{/snippet}

{#snippet side(pdf: Promise<Pdf> | undefined, number: number | null, when: string, page: MarkedPage)}
  <div class="stack">
    {#if number !== null}
      <div class="row small muted caption">
        <strong>Page {number}</strong>
        {#if hasOld && hasNew}{when}{/if}
        {#if when === 'after' || page.new === null}<MarkChip mark={page.mark} />{/if}
      </div>
      <PdfPage {pdf} {number} label={hasOld && hasNew ? `Page ${number}, ${when}` : `Page ${number}`} />
    {/if}
  </div>
{/snippet}

{@render shown.header(controls)}
<Scroller label="Pages" bind:this={scroller}>
  <div class="pages" class:two={hasOld && hasNew}>
    {#each stretches as stretch (stretch.start)}
      {#if stretch.isFolded}
        <Fold
          label={count(stretch.end - stretch.start, 'unchanged page')}
          onclick={() => opened.add(stretch.start)}
        />
      {:else}
        {#each indicesOf(stretch) as index (index)}
          {@const page = pages[index]}
          <div class="spread" data-place={index}>
            {#if page && hasOld}{@render side(older, page.old, 'before', page)}{/if}
            {#if page && hasNew}{@render side(newer, page.new, 'after', page)}{/if}
          </div>
        {/each}
      {/if}
    {/each}
  </div>
</Scroller>

<style>
  .pages {
    max-width: 860px;
    margin: 0 auto;
    padding: var(--space-1) var(--space-2) var(--space-4) var(--space-4);
  }
  .two {
    max-width: 1720px;
  }
  .spread {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    gap: var(--space-4);
    padding: var(--space-2) 0;
  }
  .caption {
    height: 18px;
  }
</style>
