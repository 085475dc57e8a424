/** Numbers, sizes, times and paths as people read them. */

import type { Counts } from '../shell';

const numbers = new Intl.NumberFormat('en');
// GTK reports the C locale as "C" or "c", which Intl refuses.
const locale = /^[a-z]{2,3}(-[a-z0-9]{2,8})*$/i.test(globalThis.navigator?.language ?? '') ? undefined : 'en';
const clock = new Intl.DateTimeFormat(locale, { timeStyle: 'short' });
const dayInThisYear = new Intl.DateTimeFormat(locale, { weekday: 'short', day: 'numeric', month: 'short' });
const dayInAnyYear = new Intl.DateTimeFormat(locale, { dateStyle: 'medium' });

export const number = (value: number) => numbers.format(value);

export function count(value: number, one: string, many = `${one}s`): string {
  return `${number(value)} ${value === 1 ? one : many}`;
}

export function size(bytes: number): string {
  if (bytes < 1000) return count(bytes, 'byte');
  const units = ['KB', 'MB', 'GB', 'TB', 'PB'];
  let [value, unit] = [bytes / 1000, 0];
  while (value >= 999.5 && unit < units.length - 1) [value, unit] = [value / 1000, unit + 1];
  return `${number(Number(value.toFixed(value < 10 ? 1 : 0)))} ${units[unit]}`;
}

/** Formats without a time of their own give the start of 1970. */
const isKnown = (date: Date) => date.getTime() > 0;

export function time(when: string | number): string {
  const date = new Date(when);
  return isKnown(date) ? clock.format(date) : '';
}

export function day(when: string | number, now = new Date()): string {
  const date = new Date(when);
  if (!isKnown(date)) return 'Undated';
  const midnight = (moment: Date) => new Date(moment).setHours(0, 0, 0, 0);
  const daysAgo = Math.round((midnight(now) - midnight(date)) / 86_400_000);
  if (daysAgo === 0) return 'Today';
  if (daysAgo === 1) return 'Yesterday';
  return (date.getFullYear() === now.getFullYear() ? dayInThisYear : dayInAnyYear).format(date);
}

export const moment = (when: string | number) => [day(when), time(when)].filter(Boolean).join(', ');

/** How long ago, to follow a verb: "Saved 2 minutes ago". */
export function ago(when: string | number, now: number): string {
  const minutes = Math.floor((now - new Date(when).getTime()) / 60_000);
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${count(minutes, 'minute')} ago`;
  if (minutes < 48 * 60) return `${count(Math.floor(minutes / 60), 'hour')} ago`;
  return `${count(Math.floor(minutes / (24 * 60)), 'day')} ago`;
}

export function timeLeft(seconds: number): string {
  if (seconds < 55) return `${count(Math.max(1, Math.round(seconds)), 'second')} left`;
  if (seconds < 5400) return `${count(Math.round(seconds / 60), 'minute')} left`;
  return `${count(Math.round(seconds / 3600), 'hour')} left`;
}

export function sentence(text: string): string {
  const capitalised = text.charAt(0).toUpperCase() + text.slice(1);
  return /[.!?]$/.test(text) ? capitalised : `${capitalised}.`;
}

/** A message that starts with its verb goes on from the path. */
export function sentenceAbout(path: string, message: string): string {
  const joint = /^(is|was|has|holds|does|cannot|already) /.test(message) ? ' ' : ': ';
  return `${path}${joint}${message.replace(/\.$/, '')}.`;
}

export const total = (counts: Counts) => counts.added + counts.modified + counts.deleted + counts.renamed;

const CHANGE_WORDS = { added: 'added', modified: 'edited', deleted: 'deleted', renamed: 'renamed' };

export function changesInWords(counts: Counts, words: Record<keyof Counts, string> = CHANGE_WORDS): string {
  const kinds = (Object.keys(words) as (keyof Counts)[]).filter((kind) => counts[kind] > 0);
  return kinds.map((kind) => `${number(counts[kind])} ${words[kind]}`).join(', ');
}

export const nameOf = (path: string) => path.slice(path.lastIndexOf('/') + 1);
export const folderOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** One name in quotes, or how many there are. */
export function named(names: string[]): string {
  return names.length === 1 ? `“${nameOf(names[0] ?? '')}”` : count(names.length, 'item');
}

/** Unix permission bits as `ls` prints them. */
export function permissions(mode: number): string {
  return [...'rwxrwxrwx'].map((letter, index) => (mode & (0o400 >> index) ? letter : '-')).join('');
}

export const firstLine = (message: string) => message.trim().split('\n', 1)[0] || 'No message';

/** Splits what was typed at commas, except those inside a pattern's braces. */
export function listed(text: string): string[] {
  return (text.match(/(?:\{[^}]*\}|[^,])+/g) ?? []).map((item) => item.trim()).filter(Boolean);
}
