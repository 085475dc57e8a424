import { setTimeout as pause } from 'node:timers/promises';

const PATIENCE_MS = Number(process.env.SHEAF_PATIENCE_MS ?? 45_000);

/** Asks until the answer is truthy. A probe that throws is asked again, since pages and windows change. */
export async function until<T>(what: string, probe: () => T | Promise<T>, patience = PATIENCE_MS) {
  const deadline = Date.now() + patience;
  let cause: unknown;
  while (Date.now() < deadline) {
    try {
      const answer = await probe();
      if (answer) return answer;
    } catch (thrown) {
      cause = thrown;
    }
    await pause(30);
  }
  throw new Error(`Gave up waiting for ${what}`, { cause });
}
