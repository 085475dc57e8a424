<!-- The edge of the pane before it, which can be dragged or moved with the arrow keys. -->
<script lang="ts">
  import { setup } from '../lib/setup.svelte';

  const { label, choice }: { label: string; choice: 'timelineWidth' | 'listWidth' } = $props();
  const [MIN, MAX, STEP] = [230, 640, 16];

  let edge: HTMLElement;
  const pane = () => edge.previousElementSibling?.getBoundingClientRect() ?? new DOMRect();
  const resize = (width: number) => setup.try({ [choice]: Math.round(Math.max(MIN, Math.min(MAX, width))) });

  function onkeydown(event: KeyboardEvent) {
    if (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight') return;
    resize(pane().width + (event.key === 'ArrowLeft' ? -STEP : STEP));
    void setup.choose();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (a separator that takes focus is a widget) -->
<div
  bind:this={edge}
  role="separator"
  tabindex="0"
  aria-label={label}
  aria-orientation="vertical"
  aria-valuemin={MIN}
  aria-valuemax={MAX}
  aria-valuenow={setup.choices[choice]}
  {onkeydown}
  onpointerdown={(event) => edge.setPointerCapture(event.pointerId)}
  onpointermove={(event) => edge.hasPointerCapture(event.pointerId) && resize(event.clientX - pane().left)}
  onpointerup={() => setup.choose()}
></div>

<style>
  div {
    position: relative;
    z-index: 1;
    flex: none;
    width: 1px;
    background: var(--line);
    cursor: col-resize;
    outline-offset: -1px;
  }
  div::after {
    content: '';
    position: absolute;
    inset: 0 -4px 0 -1px;
  }
</style>
