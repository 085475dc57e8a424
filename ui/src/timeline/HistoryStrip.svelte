<!-- The whole history at a glance: one bar a version, as tall as its change. Click or drag to travel. -->
<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import { day, firstLine, moment, total } from '../lib/words';

  const { tab }: { tab: Tab } = $props();
  const [HEIGHT, MIN_SLOT] = [26, 4];

  let width = $state(0);
  let hovered = $state<number>();

  const versions = $derived(tab.versions);
  // With more versions than room, neighbours share a bar.
  const barCount = $derived(Math.max(1, Math.min(versions.length, Math.floor(width / MIN_SLOT))));
  const slot = $derived(width / barCount);
  const barOf = (index: number) => Math.floor((index * barCount) / versions.length);
  const heights = $derived.by(() => {
    const weights = Array<number>(barCount).fill(0);
    versions.forEach(({ counts }, index) => {
      weights[barOf(index)] = Math.max(weights[barOf(index)] ?? 0, Math.log1p(counts ? total(counts) : 1));
    });
    const most = Math.max(...weights, 2);
    return weights.map((weight) => Math.round(3 + ((HEIGHT - 3) * weight) / most));
  });
  const current = $derived(tab.version ? versions.indexOf(tab.version) : -1);
  const from = $derived(tab.base ? versions.indexOf(tab.base) : current);
  const described = $derived(versions[hovered ?? current]);
  const barWidth = $derived(Math.min(14, slot * 0.7));

  function indexAt(event: PointerEvent & { currentTarget: Element }) {
    const share = (event.clientX - event.currentTarget.getBoundingClientRect().left) / width;
    return Math.max(0, Math.min(versions.length - 1, Math.floor(share * versions.length)));
  }

  function onpointer(event: PointerEvent & { currentTarget: Element }) {
    hovered = indexAt(event);
    if (event.type === 'pointerdown') event.currentTarget.setPointerCapture(event.pointerId);
    const version = versions[hovered];
    if (event.buttons !== 1 || !version) return;
    if (event.shiftKey && tab.version && event.type === 'pointerdown') tab.compare(tab.version, version);
    else if (!event.shiftKey && (hovered !== current || tab.base)) tab.select(version);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.key === 'ArrowLeft' || event.key === 'ArrowDown') tab.step(-1);
    else if (event.key === 'ArrowRight' || event.key === 'ArrowUp') tab.step(1);
    else if (event.key === 'Home' || event.key === 'End')
      tab.select(versions.at(event.key === 'Home' ? 0 : -1));
  }
</script>

<div class="strip small muted">
  <span class="figure">{day(versions[0]?.timestamp ?? 0)}</span>
  <div
    class="bars grow"
    role="slider"
    tabindex="0"
    aria-label="History"
    aria-valuemin={1}
    aria-valuemax={versions.length}
    aria-valuenow={current < 0 ? versions.length : current + 1}
    aria-valuetext={tab.version && `Version ${tab.version.number}, ${firstLine(tab.version.message)}`}
    bind:clientWidth={width}
    onpointerdown={onpointer}
    onpointermove={onpointer}
    onpointerleave={() => (hovered = undefined)}
    {onkeydown}
  >
    <svg width="100%" height={HEIGHT} aria-hidden="true">
      {#each heights as height, bar (bar)}
        <rect
          x={(bar + 0.5) * slot - barWidth / 2}
          y={HEIGHT - height}
          width={barWidth}
          {height}
          rx={Math.min(2.5, barWidth / 2)}
          class:hovered={hovered !== undefined && bar === barOf(hovered)}
          class:selected={current >= 0 && bar >= barOf(from) && bar <= barOf(current)}
        />
      {/each}
    </svg>
    {#if current >= 0}<span class="marker" style:left="{(barOf(current) + 0.5) * slot}px"></span>{/if}
    {#if hovered !== undefined && described}
      {@const share = (100 * (hovered + 0.5)) / versions.length}
      <span class="tip row" style:left="{share}%" style:translate="-{share}%">
        <span class="figure muted">{described.number}</span>
        <span class="clip">{firstLine(described.message)}</span>
        <span class="figure muted">{moment(described.timestamp)}</span>
      </span>
    {/if}
  </div>
  <span class="figure">{day(versions.at(-1)?.timestamp ?? 0)}</span>
</div>

<style>
  .strip {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-3);
    padding: 0 var(--space-3);
    border-bottom: 1px solid var(--line);
    background: var(--chrome);
  }
  .bars {
    position: relative;
    height: 46px;
    padding-top: var(--space-2);
    border-radius: var(--radius-s);
    outline-offset: -3px;
  }
  svg {
    display: block;
    box-shadow: 0 1px var(--line);
    fill: var(--line-strong);
  }
  .hovered {
    fill: var(--muted);
  }
  .selected {
    fill: var(--accent);
  }
  .marker {
    position: absolute;
    bottom: 4px;
    border: solid transparent;
    border-width: 0 4px 5px;
    border-bottom-color: var(--accent-ink);
    translate: -50%;
  }
  .tip {
    position: absolute;
    z-index: 5;
    top: 100%;
    width: max-content;
    max-width: 420px;
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius-m);
    background: var(--raised);
    box-shadow: var(--shadow-l);
    color: var(--ink);
    pointer-events: none;
  }
</style>
