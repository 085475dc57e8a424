<!-- One paragraph, table or picture, with its changes. -->
<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import { count } from '../../../lib/words';
  import type { MarkedRow, Passage, PassageBody, Role } from '../../../shell';
  import Fold from '../Fold.svelte';
  import { fold, indicesOf, isChanged } from '../folding';
  import type { Shown } from '../shown';
  import DocumentPicture from './DocumentPicture.svelte';
  import './prose.css';
  import Words from './Words.svelte';

  const { passage, shown }: { passage: Passage; shown: Shown } = $props();
  const ASIDES: Partial<Record<Role, string>> = { header: 'Header', footer: 'Footer', comment: 'Comment' };
  /** A shorter table is shown whole. */
  const FOLDED_ROWS = 8;
  const opened = new SvelteSet<number>();

  function stretchesOf(rows: MarkedRow[]) {
    const isNearChange = (index: number) => [-1, 0, 1].some((offset) => isChanged(rows[index + offset]));
    const showsAll = !rows.some(isChanged);
    return fold(rows.length, (index) => showsAll || index === 0 || isNearChange(index), opened, FOLDED_ROWS);
  }
</script>

{#snippet paragraph({ role, level, label, pieces }: PassageBody & { kind: 'paragraph' })}
  {@const aside = ASIDES[role]}
  <p
    class="paragraph {role} level-{Math.min(level, 4)}"
    role={role === 'heading' ? 'heading' : undefined}
    aria-level={role === 'heading' ? 2 : undefined}
    dir="auto"
  >
    {#if aside}
      <span class="aside">{aside}{label && ` by ${label}`}</span>
    {:else if label}
      <span class="label">{label}</span>
    {/if}
    <span class="words"><Words {pieces} pattern={shown.pattern} /></span>
  </p>
{/snippet}

{#snippet table(rows: MarkedRow[])}
  <div class="table">
    <table>
      <tbody>
        {#each stretchesOf(rows) as stretch (stretch.start)}
          {#if stretch.isFolded}
            <tr>
              <td class="folded" colspan={rows[0]?.cells.reduce((sum, cell) => sum + cell.columns, 0)}>
                <Fold
                  label={count(stretch.end - stretch.start, 'unchanged row')}
                  onclick={() => opened.add(stretch.start)}
                />
              </td>
            </tr>
          {:else}
            {#each indicesOf(stretch) as index (index)}
              <tr
                class={rows[index]?.mark}
                title={rows[index]?.mark === 'movedHere' ? 'This row was moved' : undefined}
              >
                {#each rows[index]?.cells ?? [] as cell, column (column)}
                  <td class={cell.mark} colspan={cell.columns}>
                    {#each cell.passages as inner, position (position)}{@render anything(inner)}{/each}
                  </td>
                {/each}
              </tr>
            {/each}
          {/if}
        {/each}
      </tbody>
    </table>
  </div>
{/snippet}

{#snippet figure(id: string, description: string, caption: string | undefined, mark: string)}
  <figure class={mark}>
    <DocumentPicture document={shown.document} {id} {description} />
    {#if caption}<figcaption class="small">{caption}</figcaption>{/if}
  </figure>
{/snippet}

{#snippet anything({ body, mark }: Passage)}
  <div class="passage {mark}">
    {#if body.kind === 'paragraph'}
      {@render paragraph(body)}
    {:else if body.kind === 'table'}
      {@render table(body.rows)}
    {:else if body.replaced !== null}
      <div class="pictures">
        {@render figure(body.replaced, '', 'Before', 'removed')}
        {@render figure(body.id, body.description, 'After', 'added')}
      </div>
    {:else}
      {@const caption = mark === 'added' ? 'New picture' : mark === 'removed' ? 'Deleted picture' : undefined}
      <div class="pictures">{@render figure(body.id, body.description, caption, mark)}</div>
    {/if}
  </div>
{/snippet}

{@render anything(passage)}
