<!-- Chooses the code page of a ZIP's names, by how they read in each. -->
<script lang="ts">
  import Option from '../components/Option.svelte';
  import Sheet from '../components/Sheet.svelte';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { call, type NameReading } from '../shell';
  import type { Tab } from './tab.svelte';

  interface Props extends SheetProps {
    tab: Tab;
    readings: NameReading[];
  }

  const { tab, readings, close }: Props = $props();
  let codePage = $derived(readings[0]?.codePage ?? '');

  async function run() {
    await call('setCodePage', { archive: tab.id, codePage });
    tab.path = undefined;
    await tab.refresh(true);
  }
</script>

<Sheet
  title="Which names look right?"
  subtitle="The likeliest come first. The ZIP itself is not changed."
  action={{ label: 'Use these names', run }}
  {close}
>
  {#each readings as reading (reading.codePage)}
    <Option
      group="code-page"
      label={reading.names.join('  ·  ')}
      hint={reading.label}
      checked={reading.codePage === codePage}
      onchange={() => (codePage = reading.codePage)}
    />
  {/each}
</Sheet>
