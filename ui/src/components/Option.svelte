<!-- A check box, a switch or one of several radio buttons, with its words. -->
<script lang="ts">
  interface Props {
    label: string;
    hint?: string;
    checked: boolean;
    kind?: 'checkbox' | 'switch';
    /** Makes it a radio button of this group. */
    group?: string;
    onchange?: (checked: boolean) => void;
  }

  let { label, hint, checked = $bindable(), kind = 'checkbox', group, onchange }: Props = $props();
</script>

<label>
  <input
    type={group ? 'radio' : 'checkbox'}
    role={kind === 'switch' ? 'switch' : undefined}
    name={group}
    {checked}
    onchange={(event) =>
      onchange ? onchange(event.currentTarget.checked) : (checked = event.currentTarget.checked)}
  />
  <span class="wrap">
    {label}
    {#if hint}<span class="hint muted small">{hint}</span>{/if}
  </span>
</label>

<style>
  label {
    display: flex;
    gap: var(--space-2);
  }
  label input {
    translate: 0 1px;
  }
  .hint {
    display: block;
  }
</style>
