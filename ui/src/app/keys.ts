/** Matches key presses to the menu's shortcuts. WebView2 keeps them from the menu, so the page hears them. */

import type { Action, Shortcut } from '../shell';

export type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

/** Not in the menu, which would take it from the text fields. */
export const UNDO: Shortcut = { action: 'undo', keys: 'CmdOrCtrl+Z' };

/** What WebView2 would answer by reloading, printing, searching or leaving the page. */
const BROWSER_KEYS = [
  ...['F5', 'Shift+F5', 'Ctrl+F5', 'Ctrl+R', 'Ctrl+Shift+R', 'BrowserRefresh'],
  ...['Ctrl+P', 'Ctrl+Shift+P', 'Ctrl+J', 'Ctrl+U', 'F7'],
  ...['F3', 'Shift+F3', 'Ctrl+G', 'Ctrl+Shift+G', 'BrowserBack', 'BrowserForward'],
];

const PUNCTUATION: Partial<Record<string, string>> = { Comma: ',', BracketLeft: '[', BracketRight: ']' };

/** In another alphabet, and for digits on a French keyboard, a key goes by its place. */
function nameOf({ key, code }: KeyPress): string {
  const byPlace = /^(?:Key|Digit)(.)$/.exec(code)?.[1] ?? PUNCTUATION[code];
  const goesByPlace = code.startsWith('Digit') || /^[^ -~]$/.test(key);
  return ((goesByPlace && byPlace) || key).toUpperCase();
}

function matches(press: KeyPress, keys: string, isMac: boolean): boolean {
  const parts = keys.replace('CmdOrCtrl', isMac ? 'Cmd' : 'Ctrl').split('+');
  return (
    parts.at(-1)?.toUpperCase() === nameOf(press) &&
    parts.includes('Ctrl') === press.ctrlKey &&
    parts.includes('Cmd') === press.metaKey &&
    parts.includes('Shift') === press.shiftKey &&
    parts.includes('Alt') === press.altKey
  );
}

export function actionFor(press: KeyPress, shortcuts: Shortcut[], isMac: boolean): Action | undefined {
  return shortcuts.find(({ keys }) => matches(press, keys, isMac))?.action;
}

export function isBrowserKey(press: KeyPress, isMac: boolean): boolean {
  return !isMac && BROWSER_KEYS.some((keys) => matches(press, keys, isMac));
}
