<!-- A file's name, then its folder, which gives way first when there is no room. -->
<script lang="ts">
  import { folderOf, nameOf } from '../lib/words';

  const { path, from }: { path: string; from?: string } = $props();
  const wasRenamed = $derived(from !== undefined && from !== path);
  const origin = $derived(from && folderOf(from) === folderOf(path) ? nameOf(from) : from);
</script>

<span class="path grow" title={wasRenamed ? `${from} → ${path}` : path}>
  <bdi class="clip name">{nameOf(path)}</bdi>
  <bdi class="clip muted small grow">{wasRenamed ? `was ${origin}` : folderOf(path)}</bdi>
</span>

<style>
  .path {
    display: flex;
    align-items: baseline;
    gap: 6px;
    overflow: hidden;
  }
  .name {
    flex: none;
    max-width: 100%;
  }
</style>
