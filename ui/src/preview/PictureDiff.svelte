<script lang="ts">
  import Button from '../components/Button.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { FileCode } from '../lib/icons';
  import InfoLine from './InfoLine.svelte';
  import Picture from './Picture.svelte';

  interface Props {
    old: string;
    now: string;
    name: string;
    facts: string[];
    /** Given for a picture that is text too. */
    onsource?: () => void;
  }

  const { old, now, name, facts, onsource }: Props = $props();
  const MODES = [
    { value: 'sides', label: 'Side by side' },
    { value: 'swipe', label: 'Swipe' },
    { value: 'onion', label: 'Onion skin' },
  ];
  let mode = $state('sides');
  let share = $state(50);
  let [oldSize, newSize] = $state(['', '']);

  function swipe(event: PointerEvent & { currentTarget: Element }) {
    if (mode !== 'swipe' || event.buttons !== 1) return;
    const { left, width } = event.currentTarget.getBoundingClientRect();
    share = Math.round((100 * (event.clientX - left)) / width);
  }
</script>

<InfoLine {facts}>
  <Segmented label="Comparison" segments={MODES} bind:value={mode} />
  {#if onsource}<Button
      look="quiet"
      size="small"
      icon={FileCode}
      label="Compare as text"
      onclick={onsource}
    />{/if}
</InfoLine>
<div class="stage fill">
  {#if mode === 'sides'}
    <div class="sides">
      <figure class="fill">
        <Picture source={old} name="{name}, before" bind:dimensions={oldSize} />
        <figcaption class="small muted"><strong class="before">Before</strong> {oldSize}</figcaption>
      </figure>
      <figure class="fill">
        <Picture source={now} name="{name}, after" bind:dimensions={newSize} />
        <figcaption class="small muted"><strong class="after">After</strong> {newSize}</figcaption>
      </figure>
    </div>
  {:else}
    <div class="layers" role="presentation" onpointerdown={swipe} onpointermove={swipe}>
      <div class="layer" style:clip-path={mode === 'swipe' ? `inset(0 ${100 - share}% 0 0)` : undefined}>
        <Picture source={old} name="{name}, before" />
      </div>
      <div
        class="layer"
        style:clip-path={mode === 'swipe' ? `inset(0 0 0 ${share}%)` : undefined}
        style:opacity={mode === 'onion' ? share / 100 : undefined}
      >
        <Picture source={now} name="{name}, after" />
      </div>
      {#if mode === 'swipe'}<span class="divider" style:left="{share}%"></span>{/if}
    </div>
    <div class="row small slider">
      <strong class="before">Before</strong>
      <input
        type="range"
        aria-label={mode === 'swipe' ? 'Position of the divider' : 'Strength of the newer picture'}
        bind:value={share}
      />
      <strong class="after">After</strong>
    </div>
  {/if}
</div>

<style>
  .stage {
    gap: var(--space-3);
    padding: var(--space-4);
    background: var(--chrome);
  }
  .sides {
    display: flex;
    flex: 1;
    gap: var(--space-4);
  }
  figcaption {
    padding-top: var(--space-3);
    text-align: center;
  }
  .before {
    color: var(--removed);
  }
  .after {
    color: var(--added);
  }
  .layers {
    position: relative;
    flex: 1;
  }
  .layer {
    position: absolute;
    inset: 0;
    display: flex;
  }
  .divider {
    position: absolute;
    inset-block: 0;
    width: 2px;
    margin-left: -1px;
    background: var(--accent);
    cursor: col-resize;
  }
  .slider {
    justify-content: center;
  }
  input {
    width: 200px;
  }
</style>
