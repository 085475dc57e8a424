<!-- A list of any length, of which only the rows in sight are in the DOM. -->
<script lang="ts" module>
  /** How a row was chosen: alone, added to the others, or as the end of a range. */
  export type Choice = 'only' | 'add' | 'range';
  export const ROW_HEIGHT = 28;
</script>

<script lang="ts">
  import {
    Virtualizer,
    elementScroll,
    observeElementOffset,
    observeElementRect,
    type VirtualItem,
  } from '@tanstack/virtual-core';
  import { onMount, untrack, type Snippet } from 'svelte';
  import type { AriaAttributes } from 'svelte/elements';

  interface Props {
    label: string;
    count: number;
    row: Snippet<[number]>;
    height?: (index: number) => number;
    /** Whatever `height` depends on; the rows are measured again when it changes. */
    layout?: unknown;
    /** The row that the keyboard is on. */
    cursor?: number;
    role?: 'grid' | 'treegrid';
    /** Rows that draw their own selection get no padding or background. */
    bare?: boolean;
    isSelected?: (index: number) => boolean;
    attributes?: (index: number) => AriaAttributes;
    onchoose?: (index: number, how: Choice) => void;
    onactivate?: (index: number) => void;
    onmenu?: (index: number, at: Element | MouseEvent) => void;
    /** Makes the rows draggable. The drag itself is the caller's, not the page's. */
    ondrag?: (index: number) => void;
    /** Gives `true` if it used the key. */
    onkey?: (event: KeyboardEvent, index: number) => boolean;
    onshow?: (first: number, last: number) => void;
  }

  let {
    label,
    count,
    row,
    height = () => ROW_HEIGHT,
    layout,
    cursor = $bindable(-1),
    role = 'grid',
    bare,
    isSelected = (index) => index === cursor,
    attributes,
    onchoose,
    onactivate,
    onmenu,
    ondrag,
    onkey,
    onshow,
  }: Props = $props();
  const id = $props.id();

  let scroller: HTMLElement | undefined;
  let items = $state.raw<VirtualItem[]>([]);
  let totalHeight = $state(0);
  // The count may shrink a moment before the virtualizer hears of it.
  const shown = $derived(items.filter((item) => item.index < count));

  const options = () => ({
    count,
    estimateSize: height,
    overscan: 6,
    scrollPaddingStart: 4,
    scrollPaddingEnd: 4,
    paddingStart: 4,
    paddingEnd: 4,
    getScrollElement: () => scroller ?? null,
    scrollToFn: elementScroll,
    observeElementRect,
    observeElementOffset,
    onChange: read,
  });
  const virtualizer = new Virtualizer<HTMLElement, HTMLElement>(options());

  function read() {
    [items, totalHeight] = [[...virtualizer.getVirtualItems()], virtualizer.getTotalSize()];
  }

  onMount(() => virtualizer._didMount());

  $effect(() => {
    void layout;
    virtualizer.setOptions(options());
    untrack(() => {
      virtualizer._willUpdate();
      virtualizer.measure();
    });
  });

  $effect(() => {
    if (cursor >= 0 && totalHeight > 0) untrack(() => virtualizer.scrollToIndex(cursor));
  });

  $effect(() => {
    const [first, last] = [shown[0], shown.at(-1)];
    if (first && last) onshow?.(first.index, last.index);
  });

  export function focus() {
    scroller?.focus();
  }

  function choose(index: number, how: Choice = 'only') {
    cursor = index;
    onchoose?.(index, how);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.target !== scroller || count === 0) return;
    const page = Math.max(1, Math.floor(scroller.clientHeight / height(0)) - 1);
    const moves = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -count, End: count };
    const move = (moves as Record<string, number>)[event.key];
    const current = document.getElementById(`${id}-${cursor}`) ?? scroller;
    if (move) choose(Math.max(0, Math.min(count - 1, cursor + move)), event.shiftKey ? 'range' : 'only');
    else if (cursor < 0) return;
    else if (event.key === 'Enter' && onactivate) onactivate(cursor);
    else if (event.key === 'ContextMenu' || (event.key === 'F10' && event.shiftKey))
      onmenu?.(cursor, current);
    else if (!onkey?.(event, cursor)) return;
    event.preventDefault();
  }

  /** The row that was clicked, unless the click was on a control in it. */
  function indexAt({ target }: MouseEvent): number | undefined {
    const hit = target instanceof Element ? target.closest('button, input, [aria-rowindex]') : null;
    return hit?.hasAttribute('aria-rowindex') ? Number(hit.getAttribute('aria-rowindex')) - 1 : undefined;
  }

  function onmouse(event: MouseEvent) {
    const index = indexAt(event);
    if (index === undefined) return;
    if (event.type === 'click') {
      choose(index, event.shiftKey ? 'range' : event.ctrlKey || event.metaKey ? 'add' : 'only');
    } else if (event.type === 'dblclick') {
      onactivate?.(index);
    } else if (event.type === 'dragstart') {
      event.preventDefault();
      ondrag?.(index);
    } else if (onmenu) {
      event.preventDefault();
      onmenu(index, event);
    }
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (both roles are interactive) -->
<div
  bind:this={scroller}
  class="list"
  {role}
  tabindex="0"
  aria-label={label}
  aria-rowcount={count}
  aria-activedescendant={shown.some((item) => item.index === cursor) ? `${id}-${cursor}` : undefined}
  {onkeydown}
  onclick={onmouse}
  ondblclick={onmouse}
  oncontextmenu={onmouse}
  ondragstart={onmouse}
>
  <div class="rows" role="rowgroup" style:height="{totalHeight}px">
    {#each shown as { index, start, size } (index)}
      <div
        id="{id}-{index}"
        role="row"
        aria-rowindex={index + 1}
        aria-selected={isSelected(index)}
        draggable={ondrag && true}
        class:cursor={index === cursor}
        style:top="{start}px"
        style:height="{size}px"
        {...attributes?.(index)}
      >
        <div role="gridcell" class={bare ? 'bare' : 'row cell'}>{@render row(index)}</div>
      </div>
    {/each}
  </div>
</div>

<style>
  .list {
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
    contain: strict;
    outline-offset: -2px;
  }
  .list[aria-activedescendant] {
    outline: none;
  }
  .rows {
    position: relative;
  }
  [role='row'] {
    position: absolute;
    inset-inline: 6px;
  }
  [role='row']:hover {
    --row-background: var(--hover);
  }
  [role='row'][aria-selected='true'] {
    --row-background: var(--accent-soft);
  }
  .list:focus-visible .cursor {
    --row-ring: inset 0 0 0 1.5px var(--accent-ink);
  }
  [role='gridcell'] {
    height: 100%;
  }
  .cell {
    padding: 0 6px;
    border-radius: var(--radius-m);
    background: var(--row-background, none);
    box-shadow: var(--row-ring, none);
  }
</style>
