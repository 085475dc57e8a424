<script lang="ts">
  import { untrack } from 'svelte';
  import type { Tab } from '../archive/tab.svelte';
  import Button from '../components/Button.svelte';
  import Option from '../components/Option.svelte';
  import Sheet from '../components/Sheet.svelte';
  import ExtractSheet from './ExtractSheet.svelte';
  import { Target } from '../saving/target.svelte';
  import TargetFields from '../saving/TargetFields.svelte';
  import { Folder } from '../lib/icons';
  import type { Job } from '../lib/job.svelte';
  import { Query } from '../lib/query.svelte';
  import { sheets, type SheetProps } from '../lib/sheets.svelte';
  import { firstLine, moment, named } from '../lib/words';
  import type { Version } from '../shell';
  import RestorePlan from './RestorePlan.svelte';
  import { announceRestore } from './restoring';

  const { tab, version, paths, close }: { tab: Tab; version: Version; paths: string[] } & SheetProps =
    $props();
  const link = untrack(() => tab.link);
  const home = link?.folder.kind === 'folder' ? link.folder : undefined;
  const what = $derived(
    paths.length > 0 ? `${named(paths)} from version ${version.number}` : `version ${version.number}`,
  );

  let makesFolder = $state(!home);
  // A linked folder that is gone comes back where it was.
  const target = new Target(
    () => link?.folder ?? tab.place,
    () => link?.folder.name ?? tab.place.stem,
  );

  const request = (dryRun: boolean) => ({
    archive: tab.id,
    version: version.id,
    paths,
    to: makesFolder ? target.destination : null,
    dryRun,
  });
  const plan = new Query('Planning', (job) =>
    makesFolder && !target.isReady ? undefined : job.call('restore', request(true)),
  );

  async function run(job: Job) {
    await target.settled();
    const wanted = request(false);
    // A folder that is there already holds other people's files, which a link would make ours.
    const replacesLinked = link && makesFolder && paths.length === 0 && (await target.isFree(job));
    const restored = await tab.write(job, async () => {
      const done = await job.call('restore', wanted);
      if (replacesLinked && done.folder) {
        await job.call('setLink', { archive: tab.id, folder: done.folder.id, filter: link.filter });
      }
      return done;
    });
    announceRestore(tab, `Restored ${what}`, wanted, restored);
  }

  /** A copy elsewhere leaves the linked folder and the history alone, so it is an extraction. */
  function useAnotherFolder() {
    void sheets.open(ExtractSheet, { tab, version, paths });
    close();
  }
</script>

<Sheet
  title="Restore {what}"
  subtitle="{firstLine(version.message)} · {moment(version.timestamp)}"
  action={{ label: 'Restore', doing: 'Restoring', run, disabled: makesFolder && !target.name.trim() }}
  {close}
>
  {#if home}
    <p class="row"><Folder color="var(--muted)" /><span class="wrap">{home.path}</span></p>
  {:else if !link}
    <div class="stack" role="radiogroup" aria-label="Where to restore">
      <Option
        group="where"
        label="Into a folder"
        checked={makesFolder}
        onchange={() => (makesFolder = true)}
      />
      <Option
        group="where"
        label="In the archive only"
        hint="It becomes the newest version. No folder changes."
        checked={!makesFolder}
        onchange={() => (makesFolder = false)}
      />
    </div>
  {/if}
  {#if makesFolder}<TargetFields {target} label="Folder name" />{/if}
  <RestorePlan {plan} />
  {#snippet aside()}
    {#if home}<Button onclick={useAnotherFolder}>To another folder…</Button>{/if}
  {/snippet}
</Sheet>
