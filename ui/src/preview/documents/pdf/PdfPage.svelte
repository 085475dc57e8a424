<!-- One page, which is drawn while it is nearly in sight. -->
<script lang="ts">
  import { nearness } from '../../nearness';
  import type { Pdf } from './drawing';

  const { pdf, number, label }: { pdf: Promise<Pdf> | undefined; number: number; label: string } = $props();
  /** Widths are rounded up to this, so that resizing the window draws the page only now and then. */
  const STEP = 200;

  let isNear = $state(false);
  let width = $state(0);
  let shape = $state(210 / 297);
  let hasFailed = $state(false);
  const pixels = $derived(Math.ceil((width * devicePixelRatio * 1.25) / STEP) * STEP);

  function draw(holder: HTMLElement) {
    if (!isNear || !pdf || pixels === 0) return holder.replaceChildren();
    const [controller, page, across] = [new AbortController(), number, pixels];
    const show = (canvas: HTMLCanvasElement) => {
      if (controller.signal.aborted) return;
      [shape, hasFailed] = [canvas.width / canvas.height, false];
      holder.replaceChildren(canvas);
    };
    pdf
      .then((file) => file.draw(page, across, controller.signal))
      .then(show, () => (hasFailed = !controller.signal.aborted));
    return () => controller.abort();
  }
</script>

<div
  class="page"
  style:aspect-ratio={shape}
  bind:clientWidth={width}
  {@attach nearness((near) => (isNear = near))}
>
  <div class="holder" role="img" aria-label={label} {@attach draw}></div>
  {#if hasFailed}<p>This page cannot be drawn.</p>{/if}
</div>

<style>
  .page {
    position: relative;
    display: grid;
    place-items: center;
    width: 100%;
    background: white;
    box-shadow:
      0 0 0 1px var(--line),
      var(--shadow-s);
    color: #5d5d6c;
  }
  .holder,
  .holder :global(canvas) {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }
</style>
