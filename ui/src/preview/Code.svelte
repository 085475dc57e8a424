<!-- Text with syntax colours, or two texts compared. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { setup } from '../lib/setup.svelte';
  import type { TextDiff } from '../shell';
  import { hasRoomForTwo } from './viewing.svelte';

  interface Props {
    path: string;
    text: string;
    /** The older text, which `diff` leads from. */
    original?: string;
    diff?: TextDiff;
    tint?: 'added' | 'deleted';
    line?: number | null;
  }

  const props: Props = $props();
  // Derived one by one, so that reading the same file again leaves the view where it was scrolled to.
  const { path, text, original, line, tint } = $derived(props);
  const sideBySide = $derived(original !== undefined && setup.choices.sideBySide && hasRoomForTwo());

  function show(parent: HTMLElement) {
    const shown = { parent, path, text, original, line, sideBySide, diff: untrack(() => props.diff) };
    let view: { destroy(): void } | undefined;
    let isCurrent = true;
    // Loaded on first use, to keep it out of the window's start-up.
    void import('./editor').then(({ createView }) => isCurrent && (view = createView(shown)));
    return () => {
      isCurrent = false;
      view?.destroy();
    };
  }
</script>

<div class="code fill selectable {tint ?? ''}" {@attach show}></div>
