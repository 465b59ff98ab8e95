import { defineConfig } from '@playwright/test';
import { CHROMIUM_OPTIONS } from './test/support/tools.ts';

export default defineConfig({
  testDir: 'test',
  testMatch: '*.spec.ts',
  workers: 2,
  fullyParallel: true,
  timeout: 150_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: { viewport: { width: 1280, height: 720 }, actionTimeout: 15_000, launchOptions: CHROMIUM_OPTIONS },
});
