<script lang="ts">
  import type { FoundText } from '../archive/tab.svelte';
  import Notice from '../components/Notice.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { FileImage, LayoutGrid } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { count, folderOf, moment, size } from '../lib/words';
  import type { Change, ShownFile } from '../shell';
  import Code from './Code.svelte';
  import DocumentView from './documents/DocumentView.svelte';
  import FileFacts from './FileFacts.svelte';
  import FormSwitch from './FormSwitch.svelte';
  import Gallery from './Gallery.svelte';
  import InfoLine from './InfoLine.svelte';
  import { isPhoto } from './kinds';
  import Picture from './Picture.svelte';
  import { requestFor, type Source } from './source';
  import { isShownAsDocument, viewing } from './viewing.svelte';

  interface Props {
    file: ShownFile;
    source: Source;
    change: Change | null;
    found?: FoundText;
  }

  const { file, source, change, found }: Props = $props();
  let form = $state<'picture' | 'text'>('picture');
  let dimensions = $state('');
  const picture = $derived(form === 'picture' || file.text === null ? file.picture : null);
  const isFolder = $derived(file.entry.type === 'directory');

  const neighbours = new Query('Looking for photos', (job) => {
    if (!source.tab.hasContents || !(isFolder || isPhoto(source.path))) return undefined;
    const { archive, span, path } = requestFor(source);
    return job.call('filesIn', { archive, span, folder: isFolder ? path : folderOf(path) });
  });
  const photos = $derived(neighbours.value?.filter(isPhoto) ?? []);
  const showsAll = $derived(isFolder ? photos.length > 0 : photos.length > 1 && viewing.photos === 'all');
</script>

{#snippet photoSwitch()}
  {#if !isFolder && photos.length > 1}
    <Segmented
      label="Photos"
      segments={[
        { value: 'one', label: 'This photo', icon: FileImage },
        { value: 'all', label: 'All photos in the folder', icon: LayoutGrid },
      ]}
      bind:value={viewing.photos}
    />
  {/if}
{/snippet}

{#if isShownAsDocument(file)}
  <DocumentView {file} {source} {change} compare={false} find={found?.text} />
{:else if showsAll}
  <InfoLine facts={[count(photos.length, 'photo')]}>{@render photoSwitch()}</InfoLine>
  <Gallery {source} {photos} />
{:else if picture || file.text}
  <InfoLine
    facts={[
      size(file.entry.size),
      picture ? dimensions : file.encoding,
      file.usesCrlf && 'CRLF',
      file.entry.modified && `Edited ${moment(file.entry.modified)}`,
    ]}
  >
    {#if file.picture && file.text}
      <Segmented
        label="Show as"
        segments={[
          { value: 'picture', label: 'Picture' },
          { value: 'text', label: 'Text' },
        ]}
        bind:value={form}
      />
    {/if}
    {@render photoSwitch()}
    <FormSwitch form={file.form} />
  </InfoLine>
  {#if picture}
    <div class="stage"><Picture source={picture} name={file.entry.path} bind:dimensions /></div>
  {:else}
    {#if file.partial}
      <Notice shape="banner">
        Only part of this file is shown, because it is very long. Open a copy to see it all.
      </Notice>
    {/if}
    <Code path={file.entry.path} text={file.text ?? ''} line={found?.line} />
  {/if}
{:else}
  <FileFacts {file} {source} {change} />
{/if}

<style>
  .stage {
    display: flex;
    flex: 1;
    min-height: 0;
    padding: var(--space-4);
    background: var(--chrome);
  }
</style>
