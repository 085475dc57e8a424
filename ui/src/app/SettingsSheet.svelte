<script lang="ts">
  import { quietTime } from '../archive/keeping.svelte';
  import { tabs } from '../archive/tabs.svelte';
  import Button from '../components/Button.svelte';
  import Field from '../components/Field.svelte';
  import Option from '../components/Option.svelte';
  import Segmented from '../components/Segmented.svelte';
  import Sheet from '../components/Sheet.svelte';
  import FolderField from '../saving/FolderField.svelte';
  import { Query } from '../lib/query.svelte';
  import { setup } from '../lib/setup.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { call, type Setting, type Theme } from '../shell';
  import DefaultApp from './DefaultApp.svelte';

  const { close }: SheetProps = $props();
  const settings = new Query('Reading the settings', (job) => job.call('settings', null));
  const THEMES: { value: Theme; label: string }[] = [
    { value: 'system', label: 'Like the system' },
    { value: 'light', label: 'Light' },
    { value: 'dark', label: 'Dark' },
  ];
  const QUIET_SECONDS = [10, 30, 120, 600, 1800];

  let typedAuthor: string | undefined;

  async function store(setting: Setting) {
    await toasts.attempt('The setting was not stored', () => call('saveSettings', setting));
    settings.retry();
    if ('store' in setting) reopenAll();
  }

  /** An archive is read under the settings of the moment when it was opened. */
  function reopenAll() {
    for (const tab of tabs.all) if (!tab.isWriting) void tab.refresh(true);
  }

  function finish() {
    if (typedAuthor !== undefined) void store({ author: typedAuthor.trim() || null });
    close();
  }
</script>

<Sheet title="Settings" close={finish}>
  <Field label="Your name" hint="Shown on the versions that you save.">
    <input
      type="text"
      bind:value={() => typedAuthor ?? settings.value?.author ?? '', (text) => (typedAuthor = text)}
    />
  </Field>
  <div class="stack appearance">
    <span>Appearance</span>
    <Segmented
      label="Appearance"
      segments={THEMES}
      bind:value={() => setup.choices.theme, (theme) => setup.choose({ theme })}
    />
  </div>
  <Field
    label="Save automatically after"
    hint="Turn it on or off for each archive in its folder’s menu, in the toolbar."
  >
    <select bind:value={() => setup.choices.quietSeconds, (quietSeconds) => setup.choose({ quietSeconds })}>
      {#each new Set([...QUIET_SECONDS, setup.choices.quietSeconds]) as seconds (seconds)}
        <option value={seconds}>{quietTime(seconds)} of quiet</option>
      {/each}
    </select>
  </Field>
  <FolderField
    label="Snug store"
    title="Choose the Snug store"
    hint="Where the contents of Snug archives are kept. Changing it moves nothing."
    bind:folder={() => settings.value?.store, (folder) => store({ store: folder?.id ?? null })}
  >
    {#if settings.value?.storeIsChosen}<Button onclick={() => store({ store: null })}>
        Use default
      </Button>{/if}
  </FolderField>
  <Option
    kind="switch"
    label="Check Codebase files against their checksums"
    hint="Turn it off only to rescue a file that was edited by hand."
    checked={setup.choices.verifyHashes}
    onchange={(verifyHashes) => setup.choose({ verifyHashes }).then(reopenAll)}
  />
  <DefaultApp />
</Sheet>

<style>
  .appearance {
    gap: var(--space-1);
    font-weight: 500;
  }
</style>
