<script lang="ts">
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Secrets from '../components/Secrets.svelte';
  import { Copy } from '../lib/icons';
  import { Query } from '../lib/query.svelte';
  import { sheets } from '../lib/sheets.svelte';
  import { TickSet } from '../lib/ticks.svelte';
  import { number } from '../lib/words';
  import CopyTextSheet from './CopyTextSheet.svelte';
  import Figures from '../formats/Figures.svelte';
  import Shares from '../formats/Shares.svelte';
  import TokenList from './TokenList.svelte';

  const { tab }: { tab: Tab } = $props();
  const LANGUAGES_NAMED = 5;

  const ticks = new TickSet();
  const report = new Query('Counting tokens', (job) =>
    job.call('tokens', { archive: tab.current, at: tab.version?.id ?? null }),
  );
  const ticked = $derived(report.value?.tokens.files.filter(({ path }) => ticks.has(path)) ?? []);
  const sum = (kind: 'plain' | 'bundled') => ticked.reduce((total, file) => total + file[kind], 0);

  const languages = $derived.by(() => {
    const tokens: Record<string, number> = Object.create(null);
    for (const { language, plain } of ticked) tokens[language] = (tokens[language] ?? 0) + plain;
    const ranked = Object.entries(tokens).sort(([, a], [, b]) => b - a);
    const rest = ranked.splice(LANGUAGES_NAMED).reduce((total, [, amount]) => total + amount, 0);
    const whole = sum('plain');
    return [...ranked, ['All others', rest] as const].map(([name, amount]) => ({
      name,
      amount,
      label: `${Math.round((100 * amount) / whole)}%`,
    }));
  });
</script>

<Loaded query={report} failure="The tokens could not be counted">
  {#snippet children(counted)}
    <Figures
      figures={{
        Files: number(ticked.length),
        'Tokens as plain text': number(sum('plain')),
        'Tokens as this bundle': number(sum('bundled')),
      }}
    >
      <Button look="primary" icon={Copy} onclick={() => sheets.open(CopyTextSheet, { tab, ticks })}>
        Copy as text…
      </Button>
    </Figures>
    <Shares parts={languages} />
    <Secrets secrets={counted.secrets} advice="Whoever gets this archive can read them." />
    <TokenList report={counted} {ticks} />
  {/snippet}
</Loaded>
