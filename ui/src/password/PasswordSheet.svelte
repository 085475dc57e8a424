<!-- Gives an archive a password, another one, or none. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Tab } from '../archive/tab.svelte';
  import { tabs } from '../archive/tabs.svelte';
  import Option from '../components/Option.svelte';
  import Sheet, { type SheetAction } from '../components/Sheet.svelte';
  import type { Job } from '../lib/job.svelte';
  import { Query } from '../lib/query.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { toasts } from '../lib/toasts.svelte';
  import { PasswordForm } from './new-password.svelte';
  import PasswordFields from './PasswordFields.svelte';
  import RememberOption from './RememberOption.svelte';

  const { tab, close }: { tab: Tab } & SheetProps = $props();
  const hadPassword = untrack(() => tab.hasPassword);
  const form = new PasswordForm();
  let choice = $state<'keep' | 'set' | 'remove'>(hadPassword ? 'keep' : 'set');

  const remembered = new Query('Asking the keyring', (job) =>
    hadPassword ? job.call('isPasswordRemembered', tab.id) : undefined,
  );
  let ticked = $state<boolean>();
  const remember = $derived(ticked ?? remembered.value ?? false);

  async function keep(job: Job) {
    if (remember === remembered.value) return;
    await job.call('rememberPassword', { archive: tab.id, remember });
    await tab.refresh(true);
  }

  async function change(job: Job) {
    const password = choice === 'set' ? form.value : null;
    const place = await job.call('setPassword', { archive: tab.id, password });
    if (place.id !== tab.id) tabs.close(tab);
    tabs.open(place);
    const title = `${place.name} has ${password ? 'a new password' : 'no password'}`;
    toasts.show({ tone: 'success', title });
  }

  const action = $derived.by((): SheetAction => {
    if (choice === 'keep') return { label: 'Done', run: keep };
    if (choice === 'remove')
      return { label: 'Remove password', doing: 'Decrypting', danger: true, run: change };
    return { label: 'Set password', doing: 'Encrypting', disabled: !form.isReady, run: change };
  });
</script>

<Sheet title="Password of {tab.place.name}" {action} {close}>
  {#if hadPassword}
    <div class="stack" role="radiogroup" aria-label="Password">
      <Option
        group="password"
        label="Keep it"
        checked={choice === 'keep'}
        onchange={() => (choice = 'keep')}
      />
      <Option
        group="password"
        label="Change it"
        checked={choice === 'set'}
        onchange={() => (choice = 'set')}
      />
      <Option
        group="password"
        label="Remove it"
        hint="Anyone who has the file can then read it."
        checked={choice === 'remove'}
        onchange={() => (choice = 'remove')}
      />
    </div>
  {:else}
    <p>
      A password hides the files, their names and their history. The archive’s name then ends in .jcf.age. The
      folder itself, and copies that were made before, stay readable.
    </p>
  {/if}
  {#if choice === 'set'}
    <PasswordFields {form} />
  {:else if choice === 'keep'}
    <RememberOption checked={remember} onchange={(checked) => (ticked = checked)} />
  {/if}
</Sheet>
