<!-- The choice of compact history, with its price. -->
<script lang="ts">
  import Option from './Option.svelte';

  let { checked = $bindable() }: { checked: boolean } = $props();
</script>

<Option
  label="Keep the history small"
  hint="A save stores only what changed inside each file. Only Sheaf can then read earlier versions."
  bind:checked
/>
