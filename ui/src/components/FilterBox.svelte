<script lang="ts">
  import { Search } from '../lib/icons';

  let { label, value = $bindable() }: { label: string; value: string } = $props();
</script>

<label class="row grow muted">
  <Search />
  <input
    type="text"
    aria-label={label}
    placeholder={label}
    spellcheck="false"
    bind:value
    onkeydown={(event) => {
      // Enter must not submit a sheet that the box is in.
      if (event.key === 'Enter') event.preventDefault();
      if (event.key === 'Escape') value = '';
    }}
  />
</label>

<style>
  label {
    position: relative;
  }
  label :global(svg.lucide) {
    position: absolute;
    left: 7px;
    width: 13px;
    height: 13px;
  }
  label input {
    height: 26px;
    padding-left: 25px;
    border-color: var(--line);
  }
</style>
