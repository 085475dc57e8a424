import { expect, test, vi } from 'vitest';
import { coalesce } from './coalesce';

test('calls made during a run share one run after it', async () => {
  const finishers: (() => void)[] = [];
  const run = coalesce(() => new Promise((finish) => finishers.push(finish)));
  const first = run();
  await vi.waitFor(() => expect(finishers).toHaveLength(1));

  const [second, third] = [run(), run()];
  expect(second).toBe(third);
  expect(second).not.toBe(first);
  finishers[0]?.();
  await vi.waitFor(() => expect(finishers).toHaveLength(2));
  finishers[1]?.();
  await third;
  expect(finishers).toHaveLength(2);
});
