import { playwright } from '@vitest/browser-playwright';
import { defineConfig } from 'vitest/config';
import { findChromium } from './test/support/chromium.js';

/** Generous: no test here measures time, and some move gigabytes. */
const timeouts = { testTimeout: 180_000, hookTimeout: 180_000 };
const installed = { ...timeouts, globalSetup: 'test/package/install.ts' };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...timeouts,
          name: 'node',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{package,pages}/**'],
        },
      },
      { test: { ...installed, name: 'package', include: ['test/package/*.test.ts'] } },
      { test: { ...installed, name: 'pages', include: ['test/pages/*.test.ts'] } },
      {
        optimizeDeps: { include: ['fast-check', '@assemblyscript/loader'] },
        test: {
          ...timeouts,
          name: 'browser',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{package,pages}/**', '**/*.node.test.ts'],
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            provider: playwright({ launchOptions: { executablePath: findChromium() } }),
            instances: [{ browser: 'chromium' }],
          },
        },
      },
    ],
  },
});
