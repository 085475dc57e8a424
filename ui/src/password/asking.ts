import { sheets } from '../lib/sheets.svelte';
import UnlockSheet from './UnlockSheet.svelte';

/** Jobs that meet the same archive share one question. */
const questions = new Map<string, Promise<boolean>>();

export function askForPassword(path: string, wasWrong: boolean): Promise<boolean> {
  const question = questions.get(path) ?? ask(path, wasWrong).finally(() => questions.delete(path));
  questions.set(path, question);
  return question;
}

async function ask(path: string, wasWrong: boolean) {
  let isGiven = false;
  const name = path.split(/[\\/]/).at(-1) ?? path;
  await sheets.open(UnlockSheet, { name, wasWrong, ongiven: () => (isGiven = true) });
  return isGiven;
}
