import { expect, test } from 'vitest';
import { Queue, beforeQueuedWork } from './queue';

const idle = () => new Promise((done) => setTimeout(done));

test('queued work waits for what was asked for, even if that fails', async () => {
  const done: string[] = [];
  let fail = (reason: Error): unknown => reason;
  const asked = beforeQueuedWork(new Promise((_, reject) => (fail = reject)));
  const queue = new Queue();
  const withdraw = queue.add(() => Promise.resolve(done.push('withdrawn')));
  queue.add(() => Promise.resolve(done.push('kept')));
  await idle();
  expect(done).toEqual([]);

  withdraw();
  fail(new Error('damaged'));
  await expect(asked).rejects.toThrow('damaged');
  await idle();
  expect(done).toEqual(['kept']);
});
