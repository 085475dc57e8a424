<!-- Babel as text: pasted pages become an archive, and a short text is encoded or decoded on the spot. -->
<script lang="ts">
  import { tabs } from '../archive/tabs.svelte';
  import Button from '../components/Button.svelte';
  import ErrorNotice from '../components/ErrorNotice.svelte';
  import Field from '../components/Field.svelte';
  import Sheet from '../components/Sheet.svelte';
  import { ArrowDown, ArrowUp, Check, Copy } from '../lib/icons';
  import type { SheetProps } from '../lib/sheets.svelte';
  import { asError, call, type EngineError } from '../shell';

  const { close }: SheetProps = $props();
  let [babel, plain] = $state(['', '']);
  let copied = $state<string>();
  let error = $state.raw<EngineError>();

  function attempt(work: () => Promise<unknown>) {
    error = undefined;
    work().catch((thrown) => (error = asError(thrown)));
  }

  const decode = () => attempt(async () => (plain = await call('babelDecode', babel)));
  const encode = () => attempt(async () => (babel = await call('babelEncode', plain)));
  const copy = () => attempt(() => call('copy', babel).then(() => (copied = babel)));

  async function saveAndOpen() {
    const place = await call('saveText', { name: 'pasted.babel', text: babel });
    if (!place) return false;
    tabs.open(place);
  }
</script>

<Sheet
  title="Babel text"
  dismissLabel="Close"
  action={{ label: 'Save and open…', run: saveAndOpen, disabled: !babel }}
  {close}
>
  <Field label="Babel" hint="Paste pages here, then save them to get the files back.">
    <textarea class="mono" rows="6" spellcheck="false" data-first bind:value={babel}></textarea>
  </Field>
  <div class="row">
    <Button icon={ArrowDown} disabled={!babel} onclick={decode}>Decode</Button>
    <Button icon={ArrowUp} disabled={!plain} onclick={encode}>Encode</Button>
    <span class="grow"></span>
    <Button icon={copied === babel ? Check : Copy} disabled={!babel} onclick={copy}>
      {copied === babel ? 'Copied' : 'Copy Babel'}
    </Button>
  </div>
  <Field label="Plain text"><textarea rows="3" bind:value={plain}></textarea></Field>
  {#if error}<ErrorNotice {error} />{/if}
</Sheet>
