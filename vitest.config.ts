import { defineConfig } from 'vitest/config';

/** Generous: no test here measures time, and some move gigabytes. */
const testTimeout = 180_000;

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'node',
          include: ['test/**/*.test.ts'],
          testTimeout,
          hookTimeout: testTimeout,
        },
      },
    ],
  },
});
