import { expect, test } from 'vitest';
import type { Shortcut } from '../shell';
import { actionFor, isBrowserKey, type KeyPress } from './keys';

const SHORTCUTS: Shortcut[] = [
  { action: 'save', keys: 'CmdOrCtrl+S' },
  { action: 'extract', keys: 'CmdOrCtrl+E' },
  { action: 'convert', keys: 'CmdOrCtrl+Shift+E' },
  { action: 'showChanges', keys: 'CmdOrCtrl+1' },
  { action: 'settings', keys: 'CmdOrCtrl+,' },
  { action: 'nextTab', keys: 'Ctrl+PageDown' },
];

function press(key: string, code: string, held: Partial<KeyPress> = { ctrlKey: true }): KeyPress {
  return { key, code, ctrlKey: false, metaKey: false, shiftKey: false, altKey: false, ...held };
}

test('a shortcut needs exactly its own modifiers', () => {
  const action = (held: Partial<KeyPress>, isMac = false) =>
    actionFor(press('e', 'KeyE', held), SHORTCUTS, isMac);
  expect(action({ ctrlKey: true })).toBe('extract');
  expect(action({ ctrlKey: true, shiftKey: true })).toBe('convert');
  expect(action({ metaKey: true }, true)).toBe('extract');
  expect(action({ ctrlKey: true }, true)).toBeUndefined();
  // Windows reports AltGr as Ctrl and Alt.
  expect(action({ ctrlKey: true, altKey: true })).toBeUndefined();
  expect(actionFor(press('PageDown', 'PageDown'), SHORTCUTS, true)).toBe('nextTab');
});

test('shortcuts work on Russian, French and Dvorak keyboards', () => {
  expect(actionFor(press('ы', 'KeyS'), SHORTCUTS, false)).toBe('save');
  expect(actionFor(press('б', 'Comma'), SHORTCUTS, false)).toBe('settings');
  expect(actionFor(press('&', 'Digit1'), SHORTCUTS, false)).toBe('showChanges');
  expect(actionFor(press('s', 'Semicolon'), SHORTCUTS, false)).toBe('save');
  expect(actionFor(press('o', 'KeyS'), SHORTCUTS, false)).toBeUndefined();
});

test('reloading is a key of the browser, and pasting is not', () => {
  expect(isBrowserKey(press('F5', 'F5'), false)).toBe(true);
  expect(isBrowserKey(press('v', 'KeyV'), false)).toBe(false);
});
