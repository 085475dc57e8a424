<script lang="ts">
  import { onMount } from 'svelte';
  import Field from '../components/Field.svelte';
  import Notice from '../components/Notice.svelte';
  import type { PasswordForm } from './new-password.svelte';
  import RememberOption from './RememberOption.svelte';

  const { form }: { form: PasswordForm } = $props();
  let first: HTMLInputElement;
  let whole: HTMLElement;

  onMount(() => {
    first.focus();
    whole.scrollIntoView({ block: 'nearest' });
  });
</script>

<div class="stack" bind:this={whole}>
  <Notice tone="caution" title="A lost password cannot be recovered">
    Nothing opens the archive without it. Each save then rewrites the whole archive.
  </Notice>
  <div class="fields">
    <Field label="New password">
      <input type="password" autocomplete="off" data-first bind:this={first} bind:value={form.text} />
    </Field>
    <Field label="The same again" hint={form.differs ? 'The two differ.' : undefined}>
      <input type="password" autocomplete="off" aria-invalid={form.differs} bind:value={form.again} />
    </Field>
  </div>
  <RememberOption checked={form.remember} onchange={(remember) => (form.remember = remember)} />
</div>

<style>
  .fields {
    display: flex;
    gap: var(--space-4);
  }
</style>
