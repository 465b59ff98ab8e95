import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { scratchFolder } from './files.ts';
import { LAUNCHER } from './tools.ts';

/** The built command line, on a registry of its own. */
export class Cli {
  readonly folder = scratchFolder();
  readonly registry: string;
  readonly command: string[];
  environment: Record<string, string> = {};

  constructor(registry?: string, command = [process.execPath, LAUNCHER]) {
    this.registry = registry ?? join(this.folder, 'cli.sitecode');
    this.command = command;
  }

  spawn(args: string | string[]) {
    const [program = '', ...rest] = [...this.command, ...(typeof args === 'string' ? args.split(' ') : args)];
    const env = {
      ...process.env,
      SITECODE_HOME: this.folder,
      SITECODE_REGISTRY: this.registry,
      SITECODE_NO_WINDOW: '1',
      ...this.environment,
    };
    const child = spawn(program, rest, { cwd: this.folder, env });
    child.stdin.on('error', () => undefined);
    return { child, stderr: text(child.stderr), code: once(child, 'close').then(([code]) => code as number | null) };
  }

  async run(args: string | string[], input = '') {
    const { child, stderr, code } = this.spawn(args);
    child.stdin.end(input);
    return { stdout: await text(child.stdout), stderr: await stderr, code: await code };
  }

  async json<T = unknown>(args: string): Promise<T> {
    const { stdout, stderr } = await this.run(`${args} --json`);
    if (!stdout) throw new Error(stderr);
    return JSON.parse(stdout) as T;
  }

  /** For a command that streams JSON Lines. */
  stream(args: string) {
    const { child, stderr, code } = this.spawn(`${args} --json`);
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const next = async () => {
      const line = await lines.next();
      if (line.done) throw new Error(await stderr);
      return JSON.parse(line.value) as Record<string, unknown>;
    };
    const press = (keys = '') => {
      child.stdin.write(`${keys}\n`);
      return next();
    };
    const stop = () => {
      child.kill();
      return code;
    };
    return { child, code, stderr, next, press, stop };
  }
}
