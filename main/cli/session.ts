import type { Command } from 'commander';
import type { CallName, Input, Result } from '#core/contract/contract';
import type { SignIn } from '#core/contract/lock';
import { Failure, refuse } from '#core/failure';
import type { Site } from '#core/model';
import { listed, quoted, tidy } from '#core/text';
import { defaultDataFolder } from '#main/service/runtime/desk-settings';
import { NotLive } from '#main/service/runtime/standing';
import { Service } from '#main/service/service';
import { writeOutput } from './disk.ts';
import { askToSignIn } from './secrets.ts';
import { print, printPart, table, tell, toJson, type Cell } from './terminal.ts';

export interface GlobalFlags {
  registry?: string;
  json?: boolean;
}

const NEEDS_A_REGISTRY: CallName[] = [
  'registry.check',
  'registry.move',
  'backups.export',
  'conflicts.list',
  'todo.list',
  'files.export',
  'audit.export',
];
/** No warning of a missing or outdated registry comes before these. They say it themselves, or do not depend on the cards. */
const NEEDS_NO_WARNING = /^(formats|registry|backups|lock|devices|files\.rows)/;

/** One run of the command line: its service, and how it talks to the user. */
export class Session {
  /** A call to a silent smart card cannot be cancelled, and must not keep a finished command from ending. */
  mayBeHeldUp = false;
  readonly #program: Command;
  #service: Service | undefined;
  #hasWarned = false;
  #lastWarning = '';
  #signIn: Promise<SignIn> | undefined;

  constructor(program: Command) {
    this.#program = program;
  }

  get flags(): GlobalFlags {
    return this.#program.opts();
  }

  get service(): Service {
    if (!this.#service) {
      this.#service = new Service({
        dataFolder: defaultDataFolder(),
        location: this.flags.registry || undefined,
        trustsPaths: true,
        createsOnRequest: true,
      });
      this.#service.subscribe(({ name, data }) => {
        if (name === 'job.progress' && data.total > 0 && process.stderr.isTTY)
          process.stderr.write(`${Math.floor((100 * data.done) / data.total)}%\x1b[K\r`);
      });
    }
    return this.#service;
  }

  async call<Name extends CallName>(name: Name, input: Input<Name>): Promise<Result<Name>> {
    await this.#warnUnlessLive(name);
    return this.service.call(name, input);
  }

  /** For a call that writes. The day's first one is preceded by the daily backup. */
  async change<Name extends CallName>(name: Name, input: Input<Name>): Promise<Result<Name>> {
    await this.service.workspace.create();
    await this.#unlock();
    const { warnings, failure, standing } = await this.service.call('registry.status', {});
    if (standing) throw new NotLive(standing);
    if (!failure) {
      this.warn(warnings);
      await this.call('backups.daily', {}).catch((error: unknown) => {
        if (!(error instanceof Failure) || error.code === 'damaged') throw error;
        this.warn([`Today’s backup could not be made. ${error.message}`]);
      });
    }
    return this.call(name, input);
  }

  /** `check` may still refuse the result, and an earlier file then stays as it was. */
  async save<Name extends CallName>(
    path: string,
    name: Name,
    input: Input<Name>,
    check?: (result: Result<Name>) => void,
  ): Promise<Result<Name>> {
    await this.#warnUnlessLive(name);
    this.service.workspace.assertMayOverwrite(path);
    return writeOutput(path, async (sink) => {
      const result = await this.service.call(name, input, { sink });
      check?.(result);
      return result;
    });
  }

  /** Asked for once, and only when something is locked. */
  signIn(): Promise<SignIn> {
    return (this.#signIn ??= askToSignIn());
  }

  async site(name: string): Promise<Site> {
    const { sites } = await this.call('sites.list', {});
    const known =
      sites.length > 0
        ? `The sites are ${listed(sites.slice(0, 12).map((site) => site.name))}.`
        : 'Add it with “sitecode site add”.';
    return (
      sites.find((site) => site.name.toLowerCase() === tidy(name).toLowerCase()) ??
      refuse(`There is no site called ${quoted(name)}. ${known}`)
    );
  }

  async siteId(name: string | undefined): Promise<number | undefined> {
    return name === undefined ? undefined : (await this.site(name)).id;
  }

  report(json: unknown, readable: string | (() => string)): void {
    print(this.flags.json ? toJson(json) : typeof readable === 'string' ? readable : readable());
  }

  list(rows: Record<string, Cell>[]): void {
    this.report(rows, () => table(rows));
  }

  /** JSON is written as it comes. A table needs every row before it knows its widths. */
  async listPages(pages: AsyncIterable<Record<string, Cell>[]>): Promise<void> {
    const rows: Record<string, Cell>[] = [];
    let opening = '[';
    for await (const page of pages) {
      if (!this.flags.json) rows.push(...page);
      else {
        await printPart(opening + toJson(page).slice(1, -1));
        opening = ',';
      }
    }
    if (opening === ',') print(']');
    else this.list(rows);
  }

  warn(warnings: readonly string[]): void {
    for (const warning of warnings) tell(`Warning: ${warning}`);
    this.#lastWarning = warnings.at(-1) ?? this.#lastWarning;
  }

  /** Does not repeat what has just been shown as a warning. */
  sayWhyNot(message: string): void {
    tell(message === this.#lastWarning ? 'Nothing was changed.' : message);
  }

  async #unlock(): Promise<void> {
    const { workspace } = this.service;
    await workspace.ensureOpen();
    if (workspace.isLocked) this.warn((await this.service.call('lock.unlock', await this.signIn())).warnings);
  }

  /** An answer from a registry that is missing, or is not the live one, must not pass for the truth. */
  async #warnUnlessLive(name: CallName): Promise<void> {
    const { workspace } = this.service;
    await this.#unlock();
    if (workspace.isAbsent && NEEDS_A_REGISTRY.includes(name)) throw workspace.absence();
    if (this.#hasWarned || NEEDS_NO_WARNING.test(name) || workspace.failure) return;
    this.#hasWarned = true;
    const message = workspace.isAbsent ? workspace.absence().message : (await workspace.standing())?.message;
    if (message) this.warn([message]);
  }

  async close(): Promise<void> {
    await this.#service?.close();
    if (this.mayBeHeldUp) setTimeout(() => process.exit(), 500).unref();
  }
}
