<script lang="ts">
  import Secrets from '../components/Secrets.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import type { Secret } from '../shell';

  const { secrets, accept, close }: { secrets: Secret[]; accept: () => unknown } & SheetProps = $props();
</script>

<Sheet title="Save with likely secrets?" action={{ label: 'Save anyway', danger: true, run: accept }} {close}>
  <Secrets {secrets} advice="Whoever gets the archive can read them. Untick those files to leave them out." />
</Sheet>
