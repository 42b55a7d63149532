import { availableParallelism } from 'node:os';
import { defineBrowserProvider } from '@vitest/browser';
import { playwright } from '@vitest/browser-playwright';
import { defineConfig } from 'vitest/config';
import { findChromium } from './test/support/chromium.js';
import { nativeSource } from './test/support/native-source.js';
import { openInWebKit } from './test/support/webkit.js';

/** Generous: no test here measures time, and some move gigabytes. */
const timeouts = { testTimeout: 180_000, hookTimeout: 180_000 };
const installed = { ...timeouts, globalSetup: 'test/package/install.ts' };

const APART = 'test/{package,pages,large,hosts}/**';
/** These watch or change their process. The other quick suites share one, and its compiled code. */
const ALONE = [
  'test/{engine/kernel,node/files.node,node/threads.node}.test.ts',
  'test/stream/stopping.node.test.ts',
];

const inNode = (
  name: string,
  include: string[],
  exclude: string[],
  isQuick = false,
  isolate = true,
) => ({
  plugins: [nativeSource],
  test: {
    ...timeouts,
    name,
    include,
    exclude,
    isolate,
    // Node would parse these certificates at each of hundreds of starts.
    env: { NODE_EXTRA_CA_CERTS: '', TEST_QUICK: isQuick ? '1' : '' },
    // The tests make much garbage, and the cores are too busy for the collector's own threads.
    execArgv: ['--min-semi-space-size=32', '--single-threaded-gc'],
    globalSetup: 'test/support/native-source.ts',
    server: { deps: { external: [/build[\\/]stripped/] } },
  },
});

const inBrowser = (name: string, provider) => ({
  optimizeDeps: { include: ['fast-check'] },
  test: {
    ...timeouts,
    name,
    include: ['test/**/*.test.ts'],
    exclude: ['test/{package,pages,hosts}/**', '**/*.node.test.ts'],
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      provider,
      instances: [{ browser: name, name: `in ${name}` }],
    },
  },
});

/** The suites need only a page to run in. */
const webkit = defineBrowserProvider({
  name: 'webkitgtk',
  supportedBrowser: ['webkit'],
  providerFactory() {
    let close: (() => void) | undefined;
    return {
      name: 'webkitgtk',
      supportsParallelism: false,
      getCommandsContext: () => ({}),
      async openPage(_session, url) {
        close = await openInWebKit(url);
      },
      close: () => close?.(),
    };
  },
});

export default defineConfig({
  test: {
    // Vitest would leave a core idle, and some tests only wait.
    maxWorkers: availableParallelism() + 1,
    projects: [
      inNode('quick', ['test/**/*.test.ts'], [APART, ...ALONE], true, false),
      inNode('quick-alone', ALONE, [], true),
      inNode('full', ['test/**/*.test.ts'], [APART]),
      inNode('large', ['test/large/*.test.ts'], []),
      { test: { ...installed, name: 'hosts', include: ['test/hosts/*.test.ts'] } },
      { test: { ...installed, name: 'package', include: ['test/package/*.test.ts'] } },
      { test: { ...installed, name: 'pages', include: ['test/pages/*.test.ts'] } },
      inBrowser('chromium', playwright({ launchOptions: { executablePath: findChromium() } })),
      inBrowser('webkit', webkit),
    ],
  },
});
