<script lang="ts">
  import type { Snippet } from 'svelte';
  import { errorInWords } from '../lib/toasts.svelte';
  import type { EngineError } from '../shell';
  import Notice from './Notice.svelte';

  const { error, actions }: { error: EngineError; actions?: Snippet } = $props();
</script>

<Notice tone="danger" {actions}><p class="selectable">{errorInWords(error)}</p></Notice>
