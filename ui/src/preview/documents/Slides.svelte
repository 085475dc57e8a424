<!-- A presentation as cards. In a comparison, the slides that did not change are folded. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import Empty from '../../components/Empty.svelte';
  import { FileText } from '../../lib/icons';
  import { count } from '../../lib/words';
  import type { MarkedSlide, Passage } from '../../shell';
  import Lazy from '../Lazy.svelte';
  import Scroller from '../Scroller.svelte';
  import Fold from './Fold.svelte';
  import { changedIndices, fold, indicesOf, isChanged, type Stretch } from './folding';
  import MarkChip from './MarkChip.svelte';
  import { isHeading, textOf } from './prose/passages';
  import PassageView from './prose/PassageView.svelte';
  import type { Shown } from './shown';
  import Stepper from './Stepper.svelte';

  const { shown, slides }: { shown: Shown; slides: MarkedSlide[] } = $props();
  const opened = new SvelteSet<number>();
  const changes = $derived(changedIndices(slides));
  const stretches = $derived(
    fold(slides.length, (index) => changes.length === 0 || isChanged(slides[index]), opened, 1),
  );
  let scroller = $state<Scroller>();
  let current = $state(-1);

  function go(index: number) {
    current = index;
    void scroller?.show(index);
  }

  onMount(() => {
    const holdsMatch = (passage: Passage) => shown.pattern?.test(textOf(passage));
    const found = slides.findIndex((slide) => [...slide.passages, ...slide.notes].some(holdsMatch));
    if (found >= 0) go(found);
  });

  function titlesIn({ start, end }: Stretch) {
    const firsts = slides.slice(start, end).flatMap((slide) => slide.passages.slice(0, 1));
    return firsts.filter(isHeading).slice(0, 6).map(textOf).join(' · ');
  }
</script>

{#snippet controls()}
  <Stepper
    total={changes.length}
    current={changes.indexOf(current)}
    ongo={(change) => go(changes[change] ?? 0)}
  />
{/snippet}

{#snippet card(slide: MarkedSlide, index: number)}
  <div class="slide stack" data-place={index}>
    <div class="row small muted">
      <strong>Slide {slide.number}</strong>
      <MarkChip mark={slide.mark} text={slide.movedFrom ? `Was slide ${slide.movedFrom}` : undefined} />
      {#if slide.hidden}<span class="chip">Hidden</span>{/if}
    </div>
    <div class="card selectable {slide.mark}" class:current={shown.compare && index === current}>
      {#each slide.passages as passage, position (position)}<PassageView {passage} {shown} />{/each}
    </div>
    {#if slide.notes.length > 0}
      <div class="notes selectable">
        <strong class="small muted">Speaker’s notes</strong>
        {#each slide.notes as passage, position (position)}<PassageView {passage} {shown} />{/each}
      </div>
    {/if}
  </div>
{/snippet}

{@render shown.header(controls)}
{#if slides.length === 0}
  <Empty icon={FileText} title="No slides" />
{:else}
  <Scroller label="Slides" bind:this={scroller}>
    <div class="deck">
      {#each stretches as stretch (stretch.start)}
        {#if stretch.isFolded}
          <Fold
            label={count(stretch.end - stretch.start, 'unchanged slide')}
            headings={titlesIn(stretch)}
            onclick={() => opened.add(stretch.start)}
          />
        {:else}
          {#each indicesOf(stretch) as index (index)}
            <Lazy height={300} isNeeded={index === current || index === (changes[0] ?? 0)}>
              {#if slides[index]}{@render card(slides[index], index)}{/if}
            </Lazy>
          {/each}
        {/if}
      {/each}
    </div>
  </Scroller>
{/if}

<style>
  .deck {
    max-width: 560px;
    margin: 0 auto;
    padding: var(--space-2) var(--space-2) var(--space-4) var(--space-4);
    --picture-height: 180px;
  }
  .slide {
    gap: 6px;
    padding: var(--space-2) 0;
  }
  .card {
    min-height: min(42cqi, 230px);
    padding: var(--space-1) var(--space-5) var(--space-4);
    border-radius: var(--radius-m);
    background: var(--surface);
    box-shadow:
      0 0 0 var(--edge, 1px) var(--edge-colour, var(--line)),
      var(--shadow-s);
    font-size: 14px;
    line-height: 1.55;
  }
  .added {
    --edge-colour: var(--added);
  }
  .removed {
    --edge-colour: var(--removed);
  }
  .movedHere {
    --edge-colour: var(--accent-ink);
  }
  .current {
    --edge: 2px;
    --edge-colour: var(--accent-ink);
  }
  .notes {
    padding: 0 var(--space-1);
  }
</style>
