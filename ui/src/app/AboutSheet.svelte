<script lang="ts">
  import Logo from '../components/Logo.svelte';
  import Sheet from '../components/Sheet.svelte';
  import { setup } from '../lib/setup.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';

  const { close }: SheetProps = $props();
</script>

<Sheet title="About Sheaf" {close}>
  <div class="row">
    <Logo size={72} />
    <div>
      <p><strong>Sheaf {setup.release}</strong></p>
      <p>A folder and its whole history in one file.</p>
      <p class="muted">Free software under the MIT licence. It sends nothing anywhere.</p>
      <p class="muted small">It uses the library cabac, under the GNU LGPL 3.0 or later.</p>
    </div>
  </div>
</Sheet>
