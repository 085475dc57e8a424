<!-- What writing an archive will do, and the options that change it. -->
<script lang="ts">
  import CompactOption from '../components/CompactOption.svelte';
  import Disclosure from '../components/Disclosure.svelte';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import Notice from '../components/Notice.svelte';
  import Option from '../components/Option.svelte';
  import Secrets from '../components/Secrets.svelte';
  import SkippedList from '../components/SkippedList.svelte';
  import { isBundle } from '../lib/formats';
  import { count, sentence } from '../lib/words';
  import PasswordFields from '../password/PasswordFields.svelte';
  import type { OutputForm } from './output.svelte';
  import PatternFields from './PatternFields.svelte';

  const { form }: { form: OutputForm } = $props();
  const plan = $derived(form.plan.value?.report);
  const error = $derived(form.plan.error?.code === 'cancelled' ? undefined : form.plan.error);
  const skipped = $derived(plan?.skipped.filter(({ reason }) => reason !== 'ownFile') ?? []);
  const isAnyAltered = $derived(skipped.some(({ reason }) => reason === 'altered'));
</script>

{#if error && error.code !== 'exists'}<ErrorNotice {error} />{/if}
{#if error?.code === 'exists' || form.force}
  <Notice tone="caution">
    A file with this name is already there.
    {#snippet actions()}<Option label="Replace it" bind:checked={form.force} />{/snippet}
  </Notice>
{/if}
{#if plan?.losses.length}
  <Notice tone="caution">
    <ul aria-label="What is lost">
      {#each plan.losses as loss, index (index)}<li>{sentence(loss)}</li>{/each}
    </ul>
  </Notice>
{/if}
<Secrets
  secrets={plan?.secrets ?? []}
  advice="Whoever gets the archive can read them. Leave them out under More options."
/>
<div class="stack">
  {#if skipped.length > 0 || form.filter.all}
    <div class="left-out">
      <Disclosure
        label={skipped.length > 0
          ? `${count(skipped.length, 'item')} left out${isAnyAltered ? ' or altered' : ''}`
          : 'Nothing left out'}
      >
        <SkippedList label="Left out" items={skipped} />
      </Disclosure>
      {#if form.filter.all || skipped.some(({ reason }) => reason === 'ignored')}
        <div class="switch">
          <Option kind="switch" label="Include ignored files" bind:checked={form.filter.all} />
        </div>
      {/if}
    </div>
  {/if}
  {#if form.format === 'jcf'}
    <CompactOption bind:checked={form.options.compact} />
    <Option label="Protect it with a password" bind:checked={form.wantsPassword} />
    {#if form.wantsPassword}<PasswordFields form={form.password} />{/if}
  {/if}
  <Disclosure label="More options">
    <PatternFields bind:filter={form.filter} />
    {#if form.format === 'jcf'}
      <Option label="Add a checksum to the list of versions" bind:checked={form.options.checksum} />
    {:else if isBundle(form.format)}
      <Option
        label="Documents only (Docbase)"
        checked={form.format === 'docbase'}
        onchange={(only) => (form.format = only ? 'docbase' : 'codebase')}
      />
      <Option
        label="Tidy white space"
        hint="Saves tokens, but files no longer come back byte for byte."
        bind:checked={form.options.normalize}
      />
    {:else if form.format === 'ultra'}
      <Option label="Compress the listing" bind:checked={form.options.wrap} />
    {/if}
  </Disclosure>
</div>

<style>
  .left-out {
    position: relative;
  }
  .switch {
    position: absolute;
    top: 0;
    right: 0;
  }
</style>
