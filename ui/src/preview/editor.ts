/** Read-only CodeMirror views. */

import { selectAll } from '@codemirror/commands';
import { LanguageDescription, syntaxHighlighting } from '@codemirror/language';
import { languages } from '@codemirror/language-data';
import { MergeView, unifiedMergeView } from '@codemirror/merge';
import { EditorState, StateEffect, type Extension } from '@codemirror/state';
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { nameOf } from '../lib/words';
import type { TextDiff } from '../shell';
import './editor.css';
import { wordChanges } from './word-changes';

const REWRAPPED_MS = 200;

interface Shown {
  parent: HTMLElement;
  path: string;
  text: string;
  original: string | undefined;
  diff: TextDiff | undefined;
  line: number | null | undefined;
  sideBySide: boolean;
}

interface View {
  destroy(): void;
}

export function createView(shown: Shown): View {
  const description = LanguageDescription.matchFilename(languages, nameOf(shown.path));
  let view = build(shown, description?.support ?? []);
  let isAlive = true;
  // Built again, since removed lines take their colours only when they are first drawn.
  if (description && !description.support) {
    void description.load().then((language) => {
      if (!isAlive) return;
      view.destroy();
      view = build(shown, language);
    });
  }
  return {
    destroy() {
      isAlive = false;
      view.destroy();
    },
  };
}

function build({ parent, path, text, original, diff, line, sideBySide }: Shown, language: Extension): View {
  const extensions = (label: string) => [common(label, diff?.skippedLines ?? 0), language];
  if (original === undefined || !diff) {
    const view = new EditorView({ parent, doc: text, extensions: extensions(path) });
    if (line && line <= view.state.doc.lines) markLine(view, line);
    return view;
  }
  const changes = wordChanges(original, text, diff.hunks);
  const merge = { diffConfig: { override: () => changes }, collapseUnchanged: { margin: 3, minSize: 4 } };
  if (sideBySide) {
    const a = { doc: original, extensions: extensions(`${path}, before`) };
    const b = { doc: text, extensions: extensions(`${path}, after`) };
    return alignedAfterResizing(new MergeView({ parent, a, b, ...merge }), parent);
  }
  const unified = unifiedMergeView({ original, mergeControls: false, ...merge });
  return new EditorView({ parent, doc: text, extensions: [extensions(`Changes to ${path}`), unified] });
}

/** The library aligns the sides as soon as one has wrapped its lines anew, and can miss the other doing so. */
function alignedAfterResizing(view: MergeView, parent: HTMLElement): View {
  let timer: number | undefined;
  const observer = new ResizeObserver(() => {
    clearTimeout(timer);
    timer = window.setTimeout(() => view.reconfigure({}), REWRAPPED_MS);
  });
  observer.observe(parent);
  return {
    destroy() {
      clearTimeout(timer);
      observer.disconnect();
      view.destroy();
    },
  };
}

function common(label: string, skippedLines: number): Extension {
  return [
    EditorView.cspNonce.of(document.getElementById('nonce-source')?.nonce ?? ''),
    EditorState.readOnly.of(true),
    EditorView.editable.of(false),
    EditorView.contentAttributes.of({ tabindex: '0', 'aria-label': label }),
    EditorView.lineWrapping,
    lineNumbers({ formatNumber: (number) => String(number + skippedLines) }),
    highlightSpecialChars(),
    syntaxHighlighting(classHighlighter),
    keymap.of([{ key: 'Mod-a', run: selectAll }]),
  ];
}

function markLine(view: EditorView, number: number) {
  const { from } = view.state.doc.line(number);
  const mark = EditorView.decorations.of(
    Decoration.set(Decoration.line({ class: 'cm-foundLine' }).range(from)),
  );
  view.dispatch({
    effects: [StateEffect.appendConfig.of(mark), EditorView.scrollIntoView(from, { y: 'center' })],
  });
}
