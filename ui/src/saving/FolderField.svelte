<script lang="ts">
  import type { Snippet } from 'svelte';
  import Field from '../components/Field.svelte';
  import { pick } from '../lib/desktop';
  import { Folder } from '../lib/icons';
  import type { Place } from '../shell';

  interface Props {
    label: string;
    /** The dialog's title. */
    title: string;
    folder: Place | undefined;
    /** What stands there until a folder is chosen. */
    placeholder?: string;
    /** An archive stands for a folder too. */
    wanted?: 'folder' | 'archives';
    near?: Place;
    hint?: string;
    children?: Snippet;
  }

  let {
    label,
    title,
    folder = $bindable(),
    placeholder = 'None chosen',
    wanted = 'folder',
    near,
    hint,
    children,
  }: Props = $props();

  async function choose() {
    const [chosen] = await pick(wanted, title, near);
    if (chosen) folder = chosen;
  }
</script>

<Field {label} {hint}>
  <button type="button" class="row grow" title={folder?.path ?? placeholder} onclick={choose}>
    <Folder color="var(--muted)" />
    <span class="clip grow path"><bdi>{folder?.path ?? placeholder}</bdi></span>
    <span class="change">Choose…</span>
  </button>
  {@render children?.()}
</Field>

<style>
  button {
    height: var(--control);
    padding: 0 10px;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-m);
    background: var(--surface);
  }
  .path {
    direction: rtl;
    text-align: left;
  }
  .change {
    color: var(--accent-ink);
    font-weight: 500;
  }
</style>
