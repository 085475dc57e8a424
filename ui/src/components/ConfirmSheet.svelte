<script lang="ts">
  import type { SheetProps } from '../lib/sheets.svelte';
  import Sheet, { type SheetAction } from './Sheet.svelte';

  interface Props extends SheetProps {
    title: string;
    text: string;
    action: SheetAction;
    dismissLabel?: string;
  }

  const { text, ...sheet }: Props = $props();
</script>

<Sheet {...sheet}><p class="wrap">{text}</p></Sheet>
