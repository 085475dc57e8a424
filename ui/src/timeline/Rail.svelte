<script lang="ts" module>
  const LANES_DRAWN = 6;
  const x = (lane: number) => 14 + 12 * Math.min(lane, LANES_DRAWN - 1);
  export const railWidth = (lanes: number) => x(lanes - 1) + 12;
</script>

<script lang="ts">
  import type { Rails } from './lanes';

  interface Props {
    rails: Rails;
    width: number;
    height: number;
    /** Where the version's dot is. */
    y: number;
    isSelected: boolean;
    isHead: boolean;
  }

  const { rails, width, height, y, isSelected, isHead }: Props = $props();
  const dot = $derived(x(rails.lane));
  const path = $derived(
    [
      ...rails.passing.map((lane) => `M${x(lane)} 0V${height}`),
      ...rails.arriving.map((lane) => `M${x(lane)} 0V${y - 16}Q${x(lane)} ${y - 4} ${dot} ${y}`),
      rails.leaving === undefined
        ? ''
        : `M${dot} ${y}Q${x(rails.leaving)} ${y + 4} ${x(rails.leaving)} ${y + 16}V${height}`,
      rails.hasParent ? `M${dot} ${y}V${height}` : '',
    ].join(''),
  );
</script>

<svg {width} {height} aria-hidden="true">
  <path d={path} />
  <circle cx={dot} cy={y} r={isSelected ? 4.5 : 3.75} class:isSelected class:isHead />
</svg>

<style>
  svg {
    position: absolute;
    top: 0;
    left: 0;
    fill: none;
    stroke: var(--line-strong);
    stroke-width: 1.5;
    pointer-events: none;
  }
  circle {
    fill: var(--chrome);
    stroke: var(--muted);
  }
  .isHead {
    fill: var(--muted);
  }
  .isSelected {
    fill: var(--accent-ink);
    stroke: var(--accent-ink);
  }
</style>
