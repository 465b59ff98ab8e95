#!/usr/bin/env node
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { isModernNode, runOnModernNode } from '../scripts/node-runtime.js';

if (isModernNode) {
  module.enableCompileCache();
  // V8 takes an import's short-lived rows for lasting ones, which brings a million rows close to the memory target.
  setFlagsFromString('--no-allocation-site-pretenuring');
  await import('../out/main/cli.js');
} else {
  process.exitCode = await runOnModernNode([fileURLToPath(import.meta.url), ...process.argv.slice(2)]);
}
