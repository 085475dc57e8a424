<script lang="ts">
  import { item, perform } from '../app/actions';
  import Button from '../components/Button.svelte';
  import { isMac, showFolder } from '../lib/desktop';
  import { FORMATS } from '../lib/formats';
  import * as icons from '../lib/icons';
  import { popup } from '../lib/popup.svelte';
  import type { Place } from '../shell';
  import { setAutomatic, setThinning } from './keeping.svelte';
  import { unlink } from './linking';
  import type { Tab } from './tab.svelte';

  const { tab }: { tab: Tab } = $props();
  const searchKeys = isMac ? '⌘F' : 'Ctrl+F';

  function folderMenu(button: Element) {
    const { link } = tab;
    if (!link) return;
    popup.open(button, [
      [{ label: 'Show folder', icon: icons.FolderOpen, run: () => showFolder(link.folder) }],
      [
        tab.hasHistory && {
          label: 'Save automatically',
          icon: icons.Timer,
          checked: !!link.keeping.automatic,
          run: () => setAutomatic(tab.id, !link.keeping.automatic),
        },
        !!link.keeping.automatic && {
          label: 'Thin out old automatic versions',
          icon: icons.BrushCleaning,
          checked: link.keeping.thinByAge,
          run: () => setThinning(tab.id, !link.keeping.thinByAge),
        },
      ],
      [
        item('linkFolder', 'Change folder or filters…', icons.Link),
        { label: 'Unlink', icon: icons.Unlink, run: () => unlink(tab) },
      ],
    ]);
  }

  function moreMenu(button: Element) {
    popup.open(button, [
      [
        item('deletedFiles', 'Deleted files…', icons.Trash2),
        item('copyAsText', 'Copy as text…', icons.Copy),
        item('addFiles', 'Add files…', icons.FilePlus),
        item('saveFrom', 'Save another folder as a version…', icons.Save),
      ],
      [
        item('details', 'Details…', icons.Info),
        item('branches', 'Branches…', icons.GitBranch),
        item('password', 'Password…', icons.KeyRound),
        item('secondCopy', 'Second copy…', icons.HardDrive),
        item('combine', 'Combine with another copy…', icons.Merge),
        item('verify', 'Check for damage…', icons.ShieldCheck),
        item('cleanUp', 'Clean up…', icons.BrushCleaning),
      ],
      [
        { label: 'Show where the archive is', icon: icons.FolderOpen, run: () => showFolder(tab.place) },
        item('settings', 'Settings…', icons.Settings),
        item('close', 'Close archive', icons.X),
      ],
    ]);
  }

  /** Where a path is long, its end says more than its start. */
  const briefly = ({ path, name }: Place) => (path.length > 28 ? name : path);
</script>

<header class="bar">
  <Button look="quiet" icon={icons.House} label="Home" onclick={() => perform('home')} />
  <h1 class="clip" title={tab.place.path}>{tab.place.name}</h1>
  {#if tab.overview && !tab.failure}
    <span class="chip format">{FORMATS[tab.format].name}</span>
    {#if tab.hasPassword}
      <Button look="quiet" icon={icons.KeyRound} label="Has a password" onclick={() => perform('password')} />
    {/if}
    {#if tab.link}
      <button
        class="row muted folder"
        aria-haspopup="menu"
        title="Linked folder: {tab.link.folder.path}"
        onclick={(event) => folderMenu(event.currentTarget)}
      >
        <icons.Folder /><bdi class="clip">{briefly(tab.link.folder)}</bdi><icons.ChevronDown />
      </button>
    {/if}
    <span class="grow"></span>
    <button class="row muted search" onclick={() => perform('search')}>
      <icons.Search /><span class="grow">Search</span><span class="small" aria-hidden="true">
        {searchKeys}
      </span>
    </button>
    {#if tab.hasContents}<Button icon={icons.FolderOutput} onclick={() => perform('extract')}>
        Extract
      </Button>{/if}
    <Button icon={icons.Repeat2} onclick={() => perform('convert')}>Convert</Button>
    <Button
      look="quiet"
      icon={icons.Ellipsis}
      label="More"
      aria-haspopup="menu"
      onclick={(event) => moreMenu(event.currentTarget)}
    />
  {/if}
</header>

<style>
  header {
    height: 50px;
  }
  h1 {
    flex: 0 0 auto;
    max-width: 28vw;
    font-size: var(--text-l);
  }
  .format {
    flex: none;
  }
  .folder,
  .search {
    gap: 6px;
    height: var(--control);
    padding: 0 var(--space-2);
    border-radius: var(--radius-m);
  }
  .folder:hover {
    background: var(--hover);
  }
  .search {
    flex: none;
    width: clamp(140px, 15vw, 220px);
    background: var(--sunken);
  }
</style>
