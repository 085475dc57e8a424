<script lang="ts">
  import Field from '../components/Field.svelte';
  import Segmented from '../components/Segmented.svelte';
  import FolderField from '../saving/FolderField.svelte';
  import type { PlaceChoice } from './place.svelte';

  interface Props {
    choice: PlaceChoice;
    /** The title of the dialog that asks for a folder. */
    title: string;
    folderHint?: string;
  }

  let { choice = $bindable(), title, folderHint }: Props = $props();
</script>

<div class="row">
  <Segmented
    label="Kind of place"
    bind:value={choice.kind}
    segments={[
      { value: 'folder', label: 'A folder' },
      { value: 'bucket', label: 'An S3 bucket' },
    ]}
  />
</div>
{#if choice.kind === 'folder'}
  <FolderField label="Folder" {title} hint={folderHint} bind:folder={choice.folder} />
{:else}
  <Field label="Bucket">
    <input type="text" placeholder="s3://bucket/folder" spellcheck="false" bind:value={choice.bucket} />
  </Field>
  <div class="pairs">
    <Field label="Endpoint">
      <input type="text" placeholder="Empty for Amazon" spellcheck="false" bind:value={choice.endpoint} />
    </Field>
    <Field label="Region">
      <input type="text" placeholder="us-east-1" spellcheck="false" bind:value={choice.region} />
    </Field>
    <Field label="Access key">
      <input type="text" autocomplete="off" spellcheck="false" bind:value={choice.keyId} />
    </Field>
    <Field label="Secret key"><input type="password" autocomplete="off" bind:value={choice.secret} /></Field>
  </div>
  <p class="muted small">The system’s keyring keeps the keys. Leave them empty if it has them already.</p>
{/if}

<style>
  .pairs {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: var(--space-3);
  }
</style>
