<script lang="ts">
  import { untrack } from 'svelte';
  import Field from '../components/Field.svelte';
  import { listed } from '../lib/words';
  import type { Filter } from '../shell';

  let { filter = $bindable() }: { filter: Filter } = $props();
  const typed = $state(
    untrack(() => ({ include: filter.include.join(', '), exclude: filter.exclude.join(', ') })),
  );

  function type(kind: 'include' | 'exclude', text: string) {
    typed[kind] = text;
    filter = { ...filter, [kind]: listed(text) };
  }
</script>

<div class="fields">
  <Field label="Only these">
    <input
      type="text"
      placeholder="*.md, src/**"
      spellcheck="false"
      bind:value={() => typed.include, (text) => type('include', text)}
    />
  </Field>
  <Field label="Leave out">
    <input
      type="text"
      placeholder="*.mp4, drafts"
      spellcheck="false"
      bind:value={() => typed.exclude, (text) => type('exclude', text)}
    />
  </Field>
</div>

<style>
  .fields {
    display: flex;
    gap: var(--space-4);
  }
</style>
