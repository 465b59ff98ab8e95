#!/usr/bin/env node
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { isModernNode, runOnModernNode } from '../scripts/node-runtime.js';

if (isModernNode) {
  module.enableCompileCache();
  await import('../out/main/cli.js');
} else {
  process.exitCode = await runOnModernNode([fileURLToPath(import.meta.url), ...process.argv.slice(2)]);
}
