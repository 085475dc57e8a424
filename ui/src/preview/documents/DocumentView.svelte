<!-- A text, a spreadsheet, a presentation or a PDF: as it is, or with its changes marked. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Loaded from '../../components/Loaded.svelte';
  import Notice from '../../components/Notice.svelte';
  import { Query } from '../../lib/query.svelte';
  import { moment, size } from '../../lib/words';
  import { patternOf } from '../../search/matching';
  import type { Change, ShownFile } from '../../shell';
  import FileFacts from '../FileFacts.svelte';
  import FormSwitch from '../FormSwitch.svelte';
  import InfoLine from '../InfoLine.svelte';
  import { kindOf } from '../kinds';
  import { beforeQueuedWork } from '../queue';
  import { keyOf, requestFor, type Source } from '../source';
  import PdfView from './pdf/PdfView.svelte';
  import Prose from './prose/Prose.svelte';
  import SheetsView from './sheets/SheetsView.svelte';
  import Slides from './Slides.svelte';
  import Summary from './Summary.svelte';

  interface Props {
    file: ShownFile;
    source: Source;
    change: Change | null;
    compare: boolean;
    /** What a search found in it. */
    find?: string;
  }

  const { file, source, change, compare, find }: Props = $props();

  const read = new Query('Reading the document', async (job) => {
    const asked = { key: `${keyOf(source)} ${find}`, pattern: find ? patternOf(find) : undefined };
    const reading = job.call('document', { file: requestFor(source), compare, find: find ?? null });
    return { ...asked, ...(await beforeQueuedWork(reading)) };
  });
  const facts = $derived.by(() => {
    const { path, size: bytes, modified } = file.entry;
    if (!compare)
      return [file.form === 'packed' && kindOf(path), size(bytes), modified && `Edited ${moment(modified)}`];
    if (change?.kind === 'renamed') return [`Renamed from ${change.old?.path}`];
    return [change?.kind === 'added' && 'New file', change?.kind === 'deleted' && 'Deleted'];
  });
</script>

{#if read.error && read.error.code !== 'cancelled'}
  {#if file.form !== 'packed'}<InfoLine {facts}><FormSwitch form={file.form} /></InfoLine>{/if}
  <FileFacts {file} {source} {change} problem={read.error} />
{:else}
  <Loaded query={read} failure="The document could not be read">
    {#snippet children({ key, pattern, id, comparison, found })}
      {@const { marked, summary, notes } = comparison}
      {@const shown = { document: id, compare, pattern, header }}
      {#snippet header(controls: Snippet)}
        <InfoLine {facts}>
          {#snippet lead()}{#if summary}<strong class="clip small" title={summary}>
                <Summary text={summary} />
              </strong>{/if}{/snippet}
          {@render controls()}
          <FormSwitch form={file.form} />
        </InfoLine>
        {#if notes.length > 0}<Notice shape="banner"><p class="notes">{notes.join(' ')}</p></Notice>{/if}
      {/snippet}
      {#key key}
        {#if marked.kind === 'text'}
          <Prose {shown} passages={marked.passages} />
        {:else if marked.kind === 'sheets'}
          <SheetsView {shown} grids={marked.grids} {found} />
        {:else if marked.kind === 'slides'}
          <Slides {shown} slides={marked.slides} />
        {:else}
          <PdfView {shown} passages={marked.passages} pages={marked.pages} />
        {/if}
      {/key}
    {/snippet}
  </Loaded>
{/if}

<style>
  strong {
    font-weight: 500;
  }
  .notes {
    max-height: 6em;
    overflow: auto;
  }
</style>
