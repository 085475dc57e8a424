<!-- Stays an empty space of about the right height until it is needed, or nearly in sight. -->
<script lang="ts">
  import { tick, type Snippet } from 'svelte';
  import { nearness } from './nearness';

  const { height, isNeeded, children }: { height: number; isNeeded: boolean; children: Snippet } = $props();
  let element: HTMLElement | undefined;
  let isKept = $state(false);

  $effect(() => {
    if (isNeeded) isKept = true;
  });

  async function onnear(isNear: boolean) {
    const scroller = element?.closest('.scroller');
    if (!isNear || isKept || !element || !scroller) return;
    const before = element.getBoundingClientRect();
    isKept = true;
    await tick();
    // What is being read must not move when something above it takes its true height.
    if (element && before.top < scroller.getBoundingClientRect().top)
      scroller.scrollTop += element.getBoundingClientRect().height - before.height;
  }
</script>

<div
  bind:this={element}
  style:height={isKept || isNeeded ? undefined : `${height}px`}
  {@attach nearness(onnear)}
>
  {#if isKept || isNeeded}{@render children()}{/if}
</div>

<style>
  div {
    display: flow-root;
  }
</style>
