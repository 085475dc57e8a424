<!-- A text as one long page. In a comparison, what is far from any change is folded. -->
<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import Empty from '../../../components/Empty.svelte';
  import { ArrowDown, ArrowUp, FileText } from '../../../lib/icons';
  import { count } from '../../../lib/words';
  import type { Passage } from '../../../shell';
  import Lazy from '../../Lazy.svelte';
  import Scroller from '../../Scroller.svelte';
  import Fold from '../Fold.svelte';
  import { fold, indicesOf, type Stretch } from '../folding';
  import type { Shown } from '../shown';
  import Stepper from '../Stepper.svelte';
  import { aroundChanges, heightOf, isHeading, startsOfChanges, textOf } from './passages';
  import PassageView from './PassageView.svelte';

  const { shown, passages, children }: { shown: Shown; passages: Passage[]; children?: Snippet } = $props();
  /** How many passages are drawn at a time. */
  const CHUNK = 24;

  const opened = new SvelteSet<number>();
  const changes = $derived(startsOfChanges(passages));
  const wanted = $derived(aroundChanges(passages));
  const stretches = $derived(
    fold(passages.length, (index) => wanted.size === 0 || wanted.has(index), opened),
  );
  const rows = $derived(
    stretches.flatMap<Stretch | number>((part) => (part.isFolded ? [part] : indicesOf(part))),
  );
  const chunks = $derived(
    Array.from({ length: Math.ceil(rows.length / CHUNK) }, (_, at) =>
      rows.slice(at * CHUNK, (at + 1) * CHUNK),
    ),
  );

  let scroller = $state<Scroller>();
  let current = $state(-1);

  function go(index: number) {
    current = index;
    void scroller?.show(index);
  }

  onMount(() => {
    const { pattern } = shown;
    const found = pattern ? passages.findIndex((passage) => pattern.test(textOf(passage))) : -1;
    if (found >= 0) go(found);
  });

  function heightOfChunk(chunk: (Stretch | number)[]) {
    const heights = chunk.map((row) =>
      typeof row === 'number' && passages[row] ? heightOf(passages[row]) : 44,
    );
    return heights.reduce((sum, height) => sum + height, 0);
  }

  function headingsIn({ start, end }: Stretch) {
    return passages.slice(start, end).filter(isHeading).slice(0, 6).map(textOf).join(' · ');
  }

  /** Where the other end of a move starts, if one end starts at `index`. */
  function otherEnd(index: number): number | undefined {
    const { mark, moveNumber } = passages[index] ?? {};
    if (!moveNumber || !changes.includes(index)) return undefined;
    return changes.find(
      (other) => passages[other]?.moveNumber === moveNumber && passages[other].mark !== mark,
    );
  }
</script>

{#snippet controls()}
  <Stepper
    total={changes.length}
    current={changes.indexOf(current)}
    ongo={(change) => go(changes[change] ?? 0)}
  />
  {@render children?.()}
{/snippet}

{#snippet line(passage: Passage, index: number)}
  {@const other = otherEnd(index)}
  {#if passage.page !== null && (passage.page !== passages[index - 1]?.page || rows[rows.indexOf(index) - 1] !== index - 1)}
    <p class="page-number muted small">Page {passage.page}</p>
  {/if}
  <div class="line {passage.mark}" class:current={shown.compare && index === current} data-place={index}>
    {#if other !== undefined}
      <button class="move row small" onclick={() => go(other)}>
        {#if other > index}<ArrowDown />{:else}<ArrowUp />{/if}
        {#if passage.mark === 'movedAway'}
          Moved {other > index ? 'down' : 'up'}
        {:else}
          Moved here from {other > index ? 'below' : 'above'}
        {/if}
      </button>
    {/if}
    <PassageView {passage} {shown} />
  </div>
{/snippet}

{@render shown.header(controls)}
{#if passages.length === 0}
  <Empty icon={FileText} title="No text" />
{:else}
  <Scroller label="Text" bind:this={scroller}>
    <article class="selectable">
      {#each chunks as chunk, position (position)}
        <Lazy height={heightOfChunk(chunk)} isNeeded={position === 0 || chunk.includes(current)}>
          {#each chunk as row (typeof row === 'number' ? row : `fold ${row.start}`)}
            {#if typeof row !== 'number'}
              <Fold
                label={count(row.end - row.start, 'unchanged paragraph')}
                headings={headingsIn(row)}
                onclick={() => opened.add(row.start)}
              />
            {:else if passages[row]}
              {@render line(passages[row], row)}
            {/if}
          {/each}
        </Lazy>
      {/each}
    </article>
  </Scroller>
{/if}

<style>
  article {
    min-height: 100%;
    padding: var(--space-2) var(--space-4) var(--space-5) var(--space-5);
    background: var(--surface);
    font-size: 14px;
    line-height: 1.65;
    cursor: auto;
  }
  @container (min-width: 560px) {
    article {
      max-width: min(760px, 100% - var(--space-5));
      min-height: calc(100% - var(--space-6));
      margin: var(--space-4) auto;
      padding: var(--space-4) min(7cqi, 56px) var(--space-6);
      border-radius: var(--radius-s);
      box-shadow:
        0 0 0 1px var(--line),
        var(--shadow-s);
    }
  }
  .line {
    position: relative;
    display: flow-root;
  }
  /* The bar in the margin, by which a changed comma is found. */
  .line:not(.same)::before {
    position: absolute;
    inset: 5px auto 5px -13px;
    width: 3px;
    border-radius: 2px;
    background: var(--bar-colour, var(--caution));
    opacity: 0.55;
    content: '';
  }
  .line.current::before {
    left: -14px;
    width: 5px;
    opacity: 1;
  }
  .added {
    --bar-colour: var(--added);
  }
  .removed {
    --bar-colour: var(--removed);
  }
  .movedAway,
  .movedHere {
    --bar-colour: var(--accent-ink);
  }
  .move {
    gap: var(--space-1);
    margin: var(--space-1) 0 -4px;
    color: var(--accent-ink);
    font-weight: 500;
    -webkit-user-select: none;
    user-select: none;
  }
  .move :global(svg.lucide) {
    width: 13px;
    height: 13px;
  }
  .page-number {
    margin-top: var(--space-3);
    font-weight: 500;
  }
</style>
