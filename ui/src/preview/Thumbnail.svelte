<script lang="ts" module>
  import { Queue } from './queue';

  const queue = new Queue();
  /** Enough for a tile on a sharp screen. Only this much of a photo stays in memory. */
  const PIXELS = 280;
</script>

<script lang="ts">
  import { FileImage } from '../lib/icons';
  import { nameOf } from '../lib/words';
  import { call } from '../shell';
  import { nearness } from './nearness';
  import { keyOf, requestFor, type Source } from './source';

  const { source, isCurrent, onclick }: { source: Source; isCurrent: boolean; onclick: () => void } =
    $props();
  let canvas = $state<HTMLCanvasElement>();
  let isNear = $state(false);
  let drawn = $state<string>();
  const key = $derived(keyOf(source));

  async function draw(signal: AbortSignal) {
    const { new: file } = await call('preview', { ...requestFor(source), compare: false });
    if (!file?.picture) return;
    const photo = new Image();
    photo.src = file.picture;
    await photo.decode();
    if (signal.aborted || !canvas) return;
    const scale = Math.min(1, PIXELS / Math.max(photo.naturalWidth, photo.naturalHeight));
    canvas.width = Math.ceil(photo.naturalWidth * scale);
    canvas.height = Math.ceil(photo.naturalHeight * scale);
    canvas.getContext('2d')?.drawImage(photo, 0, 0, canvas.width, canvas.height);
    drawn = key;
  }

  $effect(() => {
    if (!isNear) drawn = undefined;
    else if (drawn !== key) return queue.add(draw);
  });
</script>

<button
  class:current={isCurrent}
  title={nameOf(source.path)}
  {onclick}
  {@attach nearness((near) => (isNear = near))}
>
  <span class="frame">
    {#if isNear}<canvas bind:this={canvas} hidden={drawn !== key}></canvas>{/if}
    {#if drawn !== key}<FileImage color="var(--muted)" />{/if}
  </span>
  <bdi class="clip small">{nameOf(source.path)}</bdi>
</button>

<style>
  button {
    display: grid;
    gap: var(--space-1);
    padding: var(--space-2);
    border-radius: var(--radius-m);
    text-align: center;
    outline-offset: -2px;
  }
  button:hover {
    background: var(--hover);
  }
  button.current {
    background: var(--accent-soft);
  }
  .frame {
    position: relative;
    display: grid;
    place-items: center;
    height: 118px;
  }
  canvas {
    position: absolute;
    inset: 0;
    max-width: 100%;
    max-height: 100%;
    margin: auto;
    border-radius: var(--radius-s);
    box-shadow: 0 0 0 1px var(--line);
  }
</style>
