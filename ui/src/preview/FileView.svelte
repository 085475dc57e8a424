<script lang="ts">
  import Notice from '../components/Notice.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { moment, size } from '../lib/words';
  import type { ShownFile } from '../shell';
  import Code from './Code.svelte';
  import FileFacts from './FileFacts.svelte';
  import InfoLine from './InfoLine.svelte';
  import Picture from './Picture.svelte';

  const { file, line }: { file: ShownFile; line: number | null } = $props();
  let form = $state<'picture' | 'text'>('picture');
  let dimensions = $state('');
  const picture = $derived(form === 'picture' || file.text === null ? file.picture : null);
</script>

{#if picture || file.text}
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
  </InfoLine>
{/if}
{#if picture}
  <div class="stage"><Picture source={picture} name={file.entry.path} bind:dimensions /></div>
{:else if file.text}
  {#if file.partial}
    <Notice shape="banner">
      Only part of this file is shown, because it is very long. Open a copy to see it all.
    </Notice>
  {/if}
  <Code path={file.entry.path} text={file.text} {line} />
{:else}
  <FileFacts {file} />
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
