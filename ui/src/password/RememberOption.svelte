<script lang="ts">
  import Option from '../components/Option.svelte';

  const { checked, onchange }: { checked: boolean; onchange: (checked: boolean) => void } = $props();
</script>

<Option
  label="Remember it on this computer"
  hint="In the system’s keyring. Otherwise Sheaf asks after each start, and cannot save automatically until then."
  {checked}
  {onchange}
/>
