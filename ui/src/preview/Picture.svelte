<script lang="ts">
  import Empty from '../components/Empty.svelte';
  import { FileImage } from '../lib/icons';

  let {
    source,
    name,
    dimensions = $bindable(),
  }: { source: string; name: string; dimensions?: string } = $props();
  let broken = $state<string>();

  function measure({ currentTarget: image }: Event) {
    if (image instanceof HTMLImageElement) dimensions = `${image.naturalWidth} × ${image.naturalHeight}`;
  }
</script>

{#if broken === source}
  <Empty icon={FileImage} title="This picture cannot be shown" />
{:else}
  <div><img src={source} alt={name} onload={measure} onerror={() => (broken = source)} /></div>
{/if}

<style>
  div {
    position: relative;
    flex: 1;
  }
  img {
    position: absolute;
    inset: 0;
    max-width: 100%;
    max-height: 100%;
    margin: auto;
    /* A chequerboard shows where the picture is transparent. */
    background: repeating-conic-gradient(var(--line) 0 25%, var(--surface) 0 50%) 0 0 / 16px 16px;
    box-shadow: 0 0 0 1px var(--line);
  }
</style>
