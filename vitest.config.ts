import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'ui', include: ['ui/src/**/*.test.ts'] } },
      {
        test: {
          name: 'window',
          include: ['tests/window/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 60_000,
        },
      },
      // It changes the system, so only `scripts/package --test` runs it.
      {
        test: {
          name: 'package',
          include: ['tests/package/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
      // Not tests: scripts/screenshots and scripts/bench-window run these with the same harness.
      { test: { name: 'tools', include: ['tests/tools/*.ts'], testTimeout: 1_800_000 } },
    ],
    maxWorkers: 2,
  },
});
