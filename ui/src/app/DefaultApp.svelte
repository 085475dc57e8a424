<script lang="ts">
  import Option from '../components/Option.svelte';
  import { Query } from '../lib/query.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { call } from '../shell';

  const isDefault = new Query('Asking the system', (job) => job.call('isDefaultApp', null));

  async function set(wanted: boolean) {
    await toasts.attempt('The default was not changed', () => call('setDefaultApp', wanted));
    isDefault.retry();
  }
</script>

{#if typeof isDefault.value === 'boolean'}
  <Option
    kind="switch"
    label="Make Sheaf the default for .jcf"
    hint="A double-click then opens this copy of Sheaf. An installer does that by itself."
    checked={isDefault.value}
    onchange={set}
  />
{/if}
