<!-- "+120 −8 words", with what came in green and what went in red. -->
<script lang="ts">
  const { text }: { text: string } = $props();
</script>

{#each text.split(/([+−]\d+)/) as part, index (index)}
  <span class:came={part.startsWith('+')} class:went={part.startsWith('−')}>{part}</span>
{/each}

<style>
  .came {
    color: var(--added);
  }
  .went {
    color: var(--removed);
  }
</style>
