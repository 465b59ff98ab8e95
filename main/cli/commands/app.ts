import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { JOB_WORKER, PACKAGE_ROOT } from '#main/app-files';
import { defaultDataFolder } from '#main/service/runtime/desk-settings';
import { Service } from '#main/service/service';
import { smallNumber } from '../arguments.ts';
import { electronRuntime } from '../electron-runtime.ts';
import type { Session } from '../session.ts';
import { tell, untilInterrupted } from '../terminal.ts';

/** Sooner than this, a failing exit means that Electron could not start at all. */
const STARTUP_MS = 5000;

function mayOpenWindow(): boolean {
  const { SITECODE_NO_WINDOW, DISPLAY, WAYLAND_DISPLAY } = process.env;
  return !SITECODE_NO_WINDOW && (process.platform !== 'linux' || Boolean(DISPLAY || WAYLAND_DISPLAY));
}

/** Null if the package was left out of the install. */
function electronPackage(): string | null {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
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

/** False if Electron could not start at all. */
async function runWindow(runtime: string, session: Session, demo: boolean): Promise<boolean> {
  const started = Date.now();
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, SITECODE_REGISTRY: session.flags.registry };
  const electron = spawn(runtime, [PACKAGE_ROOT, ...(demo ? ['--demo'] : [])], { env, stdio: 'inherit' });
  // Ctrl+C reaches Electron from the terminal. Windows would end it outright if this process went first.
  let isInterrupted = false;
  const onInterrupt = (): void => void (isInterrupted = true);
  const onTerminate = (): void => void (isInterrupted = electron.kill());
  process.on('SIGINT', onInterrupt).on('SIGTERM', onTerminate);
  const [code] = (await once(electron, 'exit').catch(() => [1])) as [number | null];
  process.off('SIGINT', onInterrupt).off('SIGTERM', onTerminate);
  const hasRun = code === 0 || isInterrupted || Date.now() - started > STARTUP_MS;
  if (hasRun) process.exitCode = code ?? 1;
  return hasRun;
}

async function openApp(session: Session, demo: boolean): Promise<void> {
  const folder = mayOpenWindow() && electronPackage();
  const runtime = folder && electronRuntime(folder);
  if (runtime && (await runWindow(runtime, session, demo))) return;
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
