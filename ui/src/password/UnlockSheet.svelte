<script lang="ts">
  import Field from '../components/Field.svelte';
  import Notice from '../components/Notice.svelte';
  import Option from '../components/Option.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { call } from '../shell';

  interface Props extends SheetProps {
    name: string;
    wasWrong: boolean;
    ongiven: () => void;
  }

  const { name, wasWrong, ongiven, close }: Props = $props();
  let password = $state('');
  let isShown = $state(false);

  async function run() {
    await call('addPassword', password);
    ongiven();
  }
</script>

<Sheet title="{name} needs a password" action={{ label: 'Unlock', run, disabled: !password }} {close}>
  {#if wasWrong}
    <Notice tone="danger" title="That password is wrong">Capital letters and spaces count.</Notice>
  {/if}
  <Field label="Password" hint="Sheaf remembers it until you quit.">
    <input
      type={isShown ? 'text' : 'password'}
      autocomplete="off"
      spellcheck="false"
      data-first
      bind:value={password}
    />
  </Field>
  <Option label="Show the password" bind:checked={isShown} />
</Sheet>
