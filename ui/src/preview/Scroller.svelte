<!-- The desk that pages, slides and photos lie on. -->
<script lang="ts">
  import { tick, type Snippet } from 'svelte';

  const { label, children }: { label: string; children: Snippet } = $props();
  let element: HTMLElement | undefined;

  /** Scrolls to what has this `data-place`, once it is drawn. */
  export async function show(place: number) {
    await tick();
    const target = element?.querySelector(`[data-place="${place}"]`);
    if (!element || !target) return;
    const detail = target.querySelector('mark') ?? target;
    const { top, height } = detail.getBoundingClientRect();
    const room = Math.max(12, (element.clientHeight - height) / 3);
    element.scrollTop += top - element.getBoundingClientRect().top - room;
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
<div bind:this={element} class="scroller" role="group" aria-label={label} tabindex="0">
  {@render children()}
</div>

<style>
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: hidden scroll;
    /* Lazy does this by hand, since WebKit cannot. */
    overflow-anchor: none;
    background: var(--chrome);
    container-type: inline-size;
    outline-offset: -2px;
  }
</style>
