import fs from 'node:fs';
import path from 'node:path';
import { test as plainTest } from 'vitest';
import { App } from './app';
import { Desktop } from './desktop';
import { Home } from './home';

export { expect } from 'vitest';
export { until } from './wait';
export type { App, Home };

const FAILURES = path.resolve(import.meta.dirname, '../../target/window-failures');

/** A test with a home folder and a desktop of its own. A failure leaves a screenshot in `target/`. */
export const test = plainTest.extend<{ home: Home; app: App }>({
  // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern
  home: async ({}, use) => {
    const home = new Home();
    await use(home);
    home.remove();
  },
  app: async ({ home, task }, use) => {
    const desktop = new Desktop(home);
    try {
      await desktop.start();
      await use(new App(home, desktop));
      if (task.result?.state === 'fail') {
        fs.mkdirSync(FAILURES, { recursive: true });
        home.run(
          'import',
          '-window',
          'root',
          path.join(FAILURES, `${task.name.replace(/\W+/g, '-').slice(0, 60)}.png`),
        );
      }
    } finally {
      await desktop.stop();
    }
  },
});
