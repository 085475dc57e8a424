<script lang="ts">
  import { X } from '../lib/icons';
  import { isTrouble, toasts, type Toast, type ToastAction } from '../lib/toasts.svelte';
  import Button from './Button.svelte';
  import Notice from './Notice.svelte';

  const { toast }: { toast: Toast } = $props();
  let isHeld = $state(false);

  $effect(() => {
    if (isHeld || isTrouble(toast)) return;
    const timer = setTimeout(() => toasts.dismiss(toast), toast.actions?.length ? 30_000 : 7000);
    return () => clearTimeout(timer);
  });

  function act(action: ToastAction) {
    toasts.dismiss(toast);
    action.run();
  }
</script>

<div
  class="toast"
  role="presentation"
  onpointerenter={() => (isHeld = true)}
  onpointerleave={() => (isHeld = false)}
  onfocusin={() => (isHeld = true)}
  onfocusout={() => (isHeld = false)}
>
  <Notice tone={toast.tone} shape="bare" title={toast.title}>
    {#if toast.detail}<p class="muted selectable">{toast.detail}</p>{/if}
    {#snippet actions()}
      {#each toast.actions ?? [] as action (action)}<Button onclick={() => act(action)}>
          {action.label}
        </Button>{/each}
      <Button look="quiet" size="small" icon={X} label="Dismiss" onclick={() => toasts.dismiss(toast)} />
    {/snippet}
  </Notice>
</div>

<style>
  .toast {
    padding: 2px 0;
    border-radius: 10px;
    background: var(--raised);
    box-shadow: var(--shadow-l);
    pointer-events: auto;
    animation: rise 140ms ease-out;
  }
  p {
    white-space: pre-line;
  }
  @keyframes rise {
    from {
      translate: 0 8px;
    }
  }
</style>
