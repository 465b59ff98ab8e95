import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/windows/*.wine.ts'],
    globalSetup: 'test/windows/set-up.ts',
    testTimeout: 600_000,
    fileParallelism: false,
    reporters: 'verbose',
  },
});
