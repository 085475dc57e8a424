<script lang="ts">
  import Empty from '../components/Empty.svelte';
  import Notice from '../components/Notice.svelte';
  import Segmented from '../components/Segmented.svelte';
  import { CircleCheck, Columns2, File, Rows2 } from '../lib/icons';
  import { setup } from '../lib/setup.svelte';
  import { count, permissions, size } from '../lib/words';
  import type { Preview, ShownFile } from '../shell';
  import Code from './Code.svelte';
  import DocumentView from './documents/DocumentView.svelte';
  import FileView from './FileView.svelte';
  import FormSwitch from './FormSwitch.svelte';
  import InfoLine from './InfoLine.svelte';
  import PictureDiff from './PictureDiff.svelte';
  import type { Source } from './source';
  import { hasRoomForTwo, isShownAsDocument, makeRoomForTwo } from './viewing.svelte';

  const { preview, source }: { preview: Preview; source: Source } = $props();
  const { change, old, new: now, diff } = $derived(preview);
  const file = $derived(now ?? old);
  const isPartial = $derived(old?.partial || now?.partial);
  const unreadable = $derived([now, old].find((side) => side?.problem));
  let showsSource = $state(false);

  function lines(side: 'old' | 'new', verb: string) {
    const total = diff?.hunks.reduce((sum, hunk) => sum + hunk[side][1] - hunk[side][0], 0);
    return total ? `${count(total, 'line')} ${verb}` : undefined;
  }

  /** A document that was only renamed has nothing to mark. */
  const isDocumentEdit = $derived(!!file && isShownAsDocument(file) && !hasSameContents(old, now));

  function hasSameContents(one: ShownFile | null, other: ShownFile | null) {
    return !!one?.entry.hash && one.entry.hash === other?.entry.hash;
  }

  function chooseLayout(layout: string) {
    if (layout === 'split') makeRoomForTwo();
    void setup.choose({ sideBySide: layout === 'split' });
  }

  /** Differences that a comparison of lines does not show. */
  const otherChanges = $derived.by(() => {
    if (!old || !now) return [];
    const [before, after] = [old.entry, now.entry];
    const differ = <T,>(name: string, a: T | null, b: T | null) =>
      a !== null && b !== null && a !== b && `${name}: ${a} → ${b}`;
    const bits = (mode: number | null) => (mode === null ? null : permissions(mode));
    return [
      before.path !== after.path && `Renamed from ${before.path}`,
      differ('Kind', before.type, after.type),
      differ('Link', before.target, after.target),
      differ('Permissions', bits(before.mode), bits(after.mode)),
      differ('Encoding', old.encoding, now.encoding),
      diff && differ('Line endings', old.usesCrlf ? 'CRLF' : 'LF', now.usesCrlf ? 'CRLF' : 'LF'),
      !diff && differ('Size', size(before.size), size(after.size)),
    ].filter((fact) => typeof fact === 'string');
  });
</script>

{#if !change || !file}
  <Empty icon={CircleCheck} title="No changes here" text="History shows the versions that changed it." />
{:else if unreadable}
  {#if otherChanges.length > 0}<InfoLine facts={otherChanges} />{/if}
  <FileView file={unreadable} {source} {change} />
{:else if isDocumentEdit}
  <DocumentView {file} {source} {change} compare />
{:else if old?.picture && now?.picture && old.picture !== now.picture && !(showsSource && diff)}
  <PictureDiff
    old={old.picture}
    now={now.picture}
    name={file.entry.path}
    facts={otherChanges}
    onsource={diff ? () => (showsSource = true) : undefined}
  />
{:else if diff?.hunks.length && (old && now ? true : !file.picture)}
  <InfoLine
    facts={[
      !old && 'New file',
      !now && 'Deleted',
      lines('new', 'added'),
      lines('old', 'removed'),
      ...otherChanges,
    ]}
  >
    {#if file.picture}<button class="small muted" onclick={() => (showsSource = false)}>
        Show pictures
      </button>{/if}
    {#if old && now}
      <Segmented
        label="Layout"
        segments={[
          { value: 'unified', label: 'Unified', icon: Rows2 },
          { value: 'split', label: 'Side by side', icon: Columns2 },
        ]}
        bind:value={() => (setup.choices.sideBySide && hasRoomForTwo() ? 'split' : 'unified'), chooseLayout}
      />
    {/if}
    <FormSwitch form={file.form} />
  </InfoLine>
  {#if isPartial}<Notice shape="banner">
      Only part of this file is shown, because it is very long.
    </Notice>{/if}
  <Code
    path={file.entry.path}
    text={file.text ?? ''}
    original={old && now ? (old.text ?? '') : undefined}
    {diff}
    tint={!old ? 'added' : !now ? 'deleted' : undefined}
  />
{:else if old && now && diff && file.entry.type === 'file'}
  <Empty
    icon={File}
    title={isPartial ? 'The part that can be shown is the same' : 'The text is the same'}
    text={[...otherChanges, ...(isPartial ? ['The file is too long to compare here in full'] : [])].join(
      '. ',
    )}
  />
{:else}
  <Notice shape="banner">
    {!old
      ? 'This is new.'
      : !now
        ? 'This was deleted. Here it is as it was.'
        : `${otherChanges.join('. ') || 'Its contents changed'}.`}
  </Notice>
  <FileView {file} {source} {change} />
{/if}
