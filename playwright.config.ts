import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './test/support/tools.ts';

export default defineConfig({
  testDir: 'test',
  testMatch: '*.spec.ts',
  workers: 2,
  fullyParallel: true,
  timeout: 150_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: { viewport: { width: 1280, height: 720 }, actionTimeout: 15_000, launchOptions: chromiumOptions() },
});
