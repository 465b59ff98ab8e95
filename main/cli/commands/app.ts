import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { JOB_WORKER, PACKAGE_ROOT } from '#main/app-files';
import { defaultDataFolder } from '#main/service/runtime/desk-settings';
import { Service } from '#main/service/service';
import { smallNumber } from '../arguments.ts';
import type { Session } from '../session.ts';
import { tell, untilInterrupted } from '../terminal.ts';

/** Sooner than this, a failing exit means that Electron could not start at all. */
const STARTUP_MS = 5000;

/** The package fetches its runtime on first use. Null if that fails, or if there is no screen for it. */
function electronRuntime(): string | null {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return null;
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    const installed = (): string | null => {
      const path = existsSync(join(folder, 'path.txt'))
        ? join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'))
        : null;
      return path && existsSync(path) ? path : null;
    };
    if (!installed()) spawnSync(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: 300_000 });
    return installed();
  } catch {
    return null;
  }
}

async function serve(session: Session, demo: boolean, port?: number): Promise<void> {
  const { serveInBrowser } = await import('#main/browser/host');
  const service = demo
    ? await (await import('#main/service/demo')).openDemo({ jobWorker: JOB_WORKER })
    : new Service({
        dataFolder: defaultDataFolder(),
        location: session.flags.registry || undefined,
        jobWorker: JOB_WORKER,
      });
  try {
    const host = await serveInBrowser(service, port);
    service.keepWatch();
    const interrupted = untilInterrupted();
    session.report({ address: host.address }, `Open ${host.address}`);
    await interrupted;
    await host.close();
  } finally {
    await service.close();
  }
}

async function openApp(session: Session, demo: boolean): Promise<void> {
  const runtime = electronRuntime();
  if (runtime) {
    const started = Date.now();
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, SITECODE_REGISTRY: session.flags.registry };
    const [code] = (await once(
      spawn(runtime, [PACKAGE_ROOT, ...(demo ? ['--demo'] : [])], { env, stdio: 'inherit' }),
      'exit',
    ).catch(() => [1])) as [number | null];
    if (code === 0 || Date.now() - started > STARTUP_MS) return void (process.exitCode = code ?? 1);
  }
  tell('The Electron runtime cannot be run here, so Sitecode is serving the same app to your browser.');
  await serve(session, demo);
}

export function addAppCommands(program: Command, session: Session): void {
  program
    .command('serve')
    .description('serve the app to a browser on this computer')
    .option('--port <n>', 'the port, if not any free one', smallNumber)
    .option('--demo', 'on a throw-away registry')
    .action(({ port, demo = false }: { port?: number; demo?: boolean }) => serve(session, demo, port));
  program
    .command('demo')
    .description('open the app on a throw-away registry with simulated devices')
    .action(() => openApp(session, true));
  program
    .command('open', { isDefault: true })
    .description('open the app (the default)')
    .argument('[unknown...]')
    .action(([word]: string[]) => (word ? program.error(`error: unknown command '${word}'`) : openApp(session, false)));
}
