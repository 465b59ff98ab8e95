import { defineConfig } from 'vitest/config';

/** These replace modules, or load a library that reads its environment only once. */
const ON_THEIR_OWN = ['test/app/query.test.ts', 'test/smart-cards/{other-systems,pcsc,virtual-reader}.test.ts'];

const eachTest = {
  setupFiles: 'test/support/seed.ts',
  testTimeout: 120_000,
  hookTimeout: 120_000,
  expect: { poll: { timeout: 20_000 } },
};

export default defineConfig({
  test: {
    globalSetup: 'test/support/postgres.ts',
    // Removing thousands of registries from a slow disk outlasts the usual ten seconds.
    teardownTimeout: 120_000,
    maxWorkers: 3,
    projects: [
      { test: { ...eachTest, name: 'isolated', include: ON_THEIR_OWN } },
      {
        // Node runs the source as it is, and each worker loads it once for all of its files.
        test: {
          ...eachTest,
          name: 'shared',
          include: ['test/**/*.test.ts'],
          exclude: ON_THEIR_OWN,
          isolate: false,
          experimental: { viteModuleRunner: false, nodeLoader: false },
        },
      },
    ],
  },
});
