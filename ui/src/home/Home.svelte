<script lang="ts">
  import { perform } from '../app/actions';
  import Button from '../components/Button.svelte';
  import Logo from '../components/Logo.svelte';
  import { FolderOpen, FolderPlus, Settings } from '../lib/icons';
  import Recents from './Recents.svelte';
</script>

<main class="fill">
  <div class="page fill">
    <section class="target" aria-labelledby="invitation">
      <Logo size={88} />
      <h1 id="invitation">Drop a folder here</h1>
      <p class="muted">Sheaf keeps it, and every version of it from now on, in one file.</p>
      <div class="row">
        <Button look="primary" size="large" icon={FolderPlus} onclick={() => perform('newFromFolder')}>
          New from folder…
        </Button>
        <Button size="large" icon={FolderOpen} onclick={() => perform('open')}>Open…</Button>
      </div>
    </section>
    <Recents />
  </div>
  <span class="corner">
    <Button look="quiet" icon={Settings} label="Settings" onclick={() => perform('settings')} />
  </span>
</main>

<style>
  main {
    position: relative;
    align-items: center;
    padding: clamp(24px, 5vh, 48px) 56px;
  }
  .page {
    justify-content: center;
    gap: var(--space-5);
    width: 100%;
    max-width: 760px;
  }
  .target {
    display: flex;
    flex: 1 0 270px;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: var(--space-1);
    max-height: 420px;
    border: 1.5px dashed var(--line-strong);
    border-radius: 16px;
    background: var(--surface);
  }
  h1 {
    margin-top: var(--space-2);
    font-size: var(--text-xl);
    letter-spacing: -0.01em;
  }
  .row {
    margin-top: var(--space-4);
  }
  .corner {
    position: absolute;
    top: 10px;
    right: var(--space-3);
  }
</style>
