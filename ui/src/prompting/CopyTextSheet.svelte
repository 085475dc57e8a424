<!-- Gives a version, or what changed in it, as Markdown for a language model. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import Field from '../components/Field.svelte';
  import JobProgress from '../components/JobProgress.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Sheet from '../components/Sheet.svelte';
  import { Query, TYPING_MS } from '../lib/query.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { TickSet } from '../lib/ticks.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { count } from '../lib/words';
  import { call } from '../shell';
  import TokenList from './TokenList.svelte';

  const { tab, ticks = new TickSet(), close }: { tab: Tab; ticks?: TickSet } & SheetProps = $props();
  const { version, base, isComparing } = untrack(() => ({
    version: tab.version,
    base: tab.base ?? tab.find(tab.version?.parent),
    isComparing: tab.base !== undefined,
  }));
  const at = version?.id ?? null;

  let since = $state(isComparing ? (base?.id ?? null) : null);
  let maxTokens = $state<number | null>(null);

  const report = new Query('Counting tokens', (job) => job.call('tokens', { archive: tab.id, at }));
  const paths = $derived(
    ticks.isEverything
      ? []
      : (report.value?.tokens.files ?? []).map(({ path }) => path).filter((path) => ticks.has(path)),
  );
  const prompt = new Query(
    'Writing the text',
    (job) => {
      // To the engine, no paths would mean all of them.
      if (!ticks.isEverything && paths.length === 0) return undefined;
      const filter = { all: false, include: [], exclude: [] };
      const limit = maxTokens && maxTokens >= 1 ? Math.floor(maxTokens) : null;
      return job.call('prompt', { archive: tab.id, request: { at, since, paths, filter, maxTokens: limit } });
    },
    TYPING_MS,
  );
  const parts = $derived(prompt.value?.parts ?? []);
  const secretPaths = $derived([...new Set(prompt.value?.secrets.map(({ path }) => path))]);
  let next = $derived((void parts, 0));

  async function copyNext() {
    const part = parts[next];
    if (!part) return false;
    await call('copy', part.text);
    if (next + 1 < parts.length) {
      next += 1;
      return false;
    }
    const title = parts.length > 1 ? 'Copied the last part' : 'Copied as text';
    toasts.show({ tone: 'success', title, detail: count(part.tokens, 'token') });
  }

  function untickSecrets() {
    for (const path of secretPaths) if (ticks.has(path)) ticks.toggle(path);
  }
</script>

<Sheet
  title="Copy {version ? `version ${version.number}` : tab.place.name} as text"
  subtitle="Markdown for an AI model: the tree of files, then each file."
  wide
  action={{
    label: parts.length > 1 ? `Copy part ${next + 1} of ${parts.length}` : 'Copy',
    run: copyNext,
    disabled: !!prompt.job || parts.length === 0,
  }}
  {close}
>
  <div class="options">
    <Field label="What to copy">
      <select bind:value={since}>
        <option value={null}>The ticked files</option>
        {#if base}<option value={base.id}>Only what changed since version {base.number}</option>{/if}
      </select>
    </Field>
    <Field label="Most tokens in one part">
      <input type="number" min="1" placeholder="No limit" bind:value={maxTokens} />
    </Field>
  </div>
  <div class="fill files">
    <Loaded query={report} failure="The tokens could not be counted">
      {#snippet children(counted)}<TokenList report={counted} {ticks} />{/snippet}
    </Loaded>
  </div>
  {#if prompt.error}<ErrorNotice error={prompt.error} />{/if}
  {#if secretPaths.length > 0}
    <Notice tone="caution">
      <strong>Likely secrets</strong> in {secretPaths.slice(0, 5).join(', ')}{secretPaths.length > 5
        ? ` and ${secretPaths.length - 5} more`
        : ''}.
      {#snippet actions()}<Button size="small" onclick={untickSecrets}>Leave out</Button>{/snippet}
    </Notice>
  {/if}
  {#snippet aside()}
    {#if prompt.job?.isSlow}
      <JobProgress job={prompt.job} cancellable={false} />
    {:else if prompt.value}
      {@const { files, tokens, skipped } = prompt.value}
      <span
        class="clip muted"
        role="status"
        title={skipped
          .slice(0, 20)
          .map(({ path, detail }) => `${path}: ${detail}`)
          .join('\n')}
      >
        {#if next > 0}
          Part {next} is copied. Paste it, then copy the next.
        {:else}
          {count(files, 'file')} · {count(tokens, 'token')}{skipped.length > 0
            ? ` · ${skipped.length} left out`
            : ''}
        {/if}
      </span>
    {/if}
  {/snippet}
</Sheet>

<style>
  .options {
    display: grid;
    grid-template-columns: 1fr max-content;
    gap: var(--space-4);
  }
  .options input {
    width: 160px;
  }
  .files {
    height: clamp(180px, 100vh - 390px, 300px);
  }
</style>
