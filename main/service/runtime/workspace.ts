import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { unique } from '#core/collections';
import type { Standing } from '#core/contract/upkeep';
import { Failure, messageOf, refuse } from '#core/failure';
import { assertKnownScheme, isPostgres, withoutPassword } from '#db/engines/postgres-address';
import { fileIdentity } from '#db/engines/sqlite-file';
import { registryFacts } from '#db/queries/documents';
import { Registry } from '#db/registry';
import type { WriteMode } from '#db/engines/engine';
import type { Db } from '#db/schema';
import { backUpInto, listBackups } from './backup-files.ts';
import { DeskMemory, samePlace } from './desk-memory.ts';
import { readSettings, saveSettings, settingsProblem, type Vault } from './desk-settings.ts';
import type { Access } from './lock/access.ts';
import { Keyring, Locked } from './lock/keyring.ts';
import { backupFolderOf, commonRegistry, defaultRegistry, normalised, realPath } from './places.ts';
import { goneStanding, isDamage, movedStanding, NotLive, standingOf } from './standing.ts';
import { markIfBackup } from './unmarked-backups.ts';

export interface WorkspaceOptions {
  dataFolder: string;
  /** Without one, the registry that was last opened in the app. */
  location?: string;
  vault?: Vault;
  /** Only the command line may name files: a page never does. */
  trustsPaths?: boolean;
  demo?: boolean;
  /** A registry that does not exist reads as an empty one, and is made only by `create`. */
  createsOnRequest?: boolean;
  /** For a second thread, which must not read a file that the first has open to learn whether it is locked. */
  givenAccess?: Access | null;
}

const MOST_RECENT = 8;

/** Stops a registry from being made by a command that only reads. */
class Absent extends Error {}

/** A `damaged` failure stops writes to the open registry, so another file's damage must not be reported as one. */
export function blameOtherFile(error: unknown): never {
  if (isDamage(error)) refuse(messageOf(error));
  throw error;
}

/** Which registry is open, or why it is not. */
export class Workspace {
  readonly options: WorkspaceOptions;
  readonly vault: Vault;
  readonly memory: DeskMemory;
  /** May hold a password. Show `location` instead. */
  address: string;
  keyring: Keyring;
  failure: Failure | null = null;
  /** Other threads must let go of the registry before its file is replaced. */
  onClose: () => Promise<void> = () => Promise.resolve();
  #registry: Registry | null = null;
  #opening: Promise<void> | null = null;
  #openFile: string | null = null;
  #standInFolder: string | null = null;
  #mayCreate: boolean;
  #isChosen: boolean;

  constructor(options: WorkspaceOptions) {
    this.options = options;
    this.vault = options.vault ?? new Map();
    this.keyring = new Keyring(this.vault, options.givenAccess);
    this.memory = new DeskMemory(options.dataFolder);
    this.#mayCreate = !options.createsOnRequest;
    this.#isChosen = options.location !== undefined;
    this.address = this.#withSavedPassword(options.location ?? this.#lastUsed());
  }

  get location(): string {
    return withoutPassword(this.address);
  }

  get backupFolder(): string {
    return backupFolderOf(this.location, this.options.dataFolder);
  }

  get registry(): Registry {
    if (this.failure) throw this.failure;
    return this.#registry ?? refuse('The registry is being reopened. Try again in a moment.');
  }

  get isLocked(): boolean {
    return this.failure instanceof Locked;
  }

  /** There is no registry at the address yet, and an empty one stands in for it. */
  get isAbsent(): boolean {
    return this.#standInFolder !== null;
  }

  /** Tries again each time, so that a server which has come back, or a file that was replaced, is picked up. */
  async ensureOpen(): Promise<void> {
    const isOpen = (): boolean => !this.#opening && this.#registry !== null;
    if (isOpen() && !this.#wasReplaced() && (await this.#isStillAdmitted()) && isOpen()) return;
    await (this.#opening ??= this.#reopen().finally(() => (this.#opening = null)));
  }

  async create(): Promise<void> {
    this.#mayCreate = true;
    if (this.isAbsent) await this.close();
  }

  /** Null for the live registry. */
  async standing(): Promise<Standing | null> {
    const damaged = (message: string): Standing => ({ kind: 'damaged', message, live: null });
    if (this.failure instanceof NotLive) return this.failure.standing;
    if (this.failure) return this.failure.code === 'damaged' ? damaged(this.failure.message) : null;
    return this.isAbsent ? null : standingOf(this.registry, this.registry.read, this.memory);
  }

  async assertLive(): Promise<void> {
    const standing = await this.standing();
    if (standing) throw new NotLive(standing);
  }

  /** The one way to change a registry in the course of work. It refuses any but the live copy. */
  async write<T>(work: (db: Db) => Promise<T>, mode?: WriteMode): Promise<T> {
    const { registry, memory } = this;
    if (this.isAbsent) throw this.absence();
    const result = await registry.write(async (db) => {
      if (this.#wasReplaced())
        refuse('The registry’s file has just been replaced, so nothing was changed. Look at it again, then retry.');
      const standing = await standingOf(registry, db, memory);
      if (standing) throw new NotLive(standing);
      return work(db);
    }, mode);
    // The change is made, whatever becomes of remembering it.
    await this.standing().catch(() => null);
    return result;
  }

  absence(): Failure {
    return new Failure(
      'storage',
      `There is no registry at ${this.location}. Check the path and that its disk is connected, or add a first site.`,
    );
  }

  /** It then takes no writes, from any process of this desk, until it is restored or checks sound. */
  noteDamage(problem: string | undefined): void {
    if (problem !== this.memory.of(this.location)?.damage) this.memory.update(this.location, { damage: problem });
  }

  /** A registry that will not open leaves the current one as it was. */
  async switchTo(location: string, mayCreate = false): Promise<void> {
    if (this.options.demo) refuse('The demo keeps to its own registry. Start Sitecode normally to open another.');
    const address = this.#withSavedPassword(location);
    if (samePlace(address, this.address)) await this.close();
    const keyring = this.keyring.copy();
    // One that is locked, gone or damaged is switched to all the same, since that is where it is unlocked or restored.
    const registry = await this.#open(address, mayCreate, keyring).catch((error: unknown) => {
      return error instanceof Locked || (isDamage(error) && this.memory.of(withoutPassword(address))?.seen)
        ? null
        : blameOtherFile(error);
    });
    // The first registry was never chosen, so it is not yet among the recent ones. One for every login takes its place.
    const first = defaultRegistry(this.options.dataFolder);
    const wayBack = this.location === first && address !== commonRegistry() ? [first] : [];
    await this.close();
    [this.address, this.keyring, this.#isChosen] = [address, keyring, true];
    if (registry) this.#adopt(registry);
    if (address !== this.location) this.vault.set(this.location, address);
    const recent = unique([this.location, ...wayBack, ...readSettings(this.options.dataFolder).registries]);
    saveSettings(this.options.dataFolder, { registries: recent.slice(0, MOST_RECENT) });
  }

  assertMayName(location: string): void {
    assertKnownScheme(location);
    const { trustsPaths, dataFolder } = this.options;
    if (
      !isPostgres(location) &&
      !trustsPaths &&
      !readSettings(dataFolder).registries.includes(location) &&
      !this.memory.knows(location)
    )
      refuse(
        'Give a PostgreSQL address such as postgres://user@host/database. A registry file is opened from the File menu.',
      );
  }

  assertMayOverwrite(path: string): void {
    const isSame = (own: string): boolean =>
      (fileIdentity(own) ?? realPath(own)) === (fileIdentity(path) ?? realPath(resolve(path)));
    if (['', '-wal', '-shm', '.keys'].some((suffix) => isSame(realPath(this.address) + suffix)))
      refuse(`${path} is the registry itself. Choose another file.`);
  }

  /** For work on the file itself. Other calls wait until it is over and the registry is open again. */
  async whileClosed<T>(work: () => Promise<T>): Promise<T> {
    while (this.#opening) await this.#opening;
    const done = this.#letGo().then(work);
    const reopen = (): Promise<void> => this.#reopen();
    await (this.#opening = done.then(reopen, reopen).finally(() => (this.#opening = null)));
    return done;
  }

  async close(): Promise<void> {
    await this.#opening;
    await this.#letGo();
  }

  async #letGo(): Promise<void> {
    await this.onClose();
    const registry = this.#registry;
    this.#registry = null;
    await registry?.close();
    if (this.#standInFolder) rmSync(this.#standInFolder, { recursive: true, force: true });
    this.#standInFolder = null;
  }

  #lastUsed(): string {
    return readSettings(this.options.dataFolder).registries[0] ?? defaultRegistry(this.options.dataFolder);
  }

  #wasReplaced(): boolean {
    return this.#openFile !== null && this.#openFile !== fileIdentity(this.address);
  }

  /** If the lock cannot be read, the call that follows meets the same trouble and reports it. */
  #isStillAdmitted(): Promise<boolean> {
    if (this.isAbsent || !this.#registry) return Promise.resolve(true);
    return this.keyring.follow(this.#registry).then(
      () => true,
      (error: unknown) => !(error instanceof Locked),
    );
  }

  #adopt(registry: Registry): void {
    [this.#registry, this.failure] = [registry, null];
    this.#openFile = this.isAbsent || isPostgres(this.address) ? null : fileIdentity(this.address);
  }

  async #reopen(): Promise<void> {
    const { dataFolder, location } = this.options;
    if (this.#registry) await this.#letGo();
    try {
      if (!this.#isChosen) {
        const problem = settingsProblem(dataFolder);
        if (problem) throw new Failure('storage', problem);
        [this.address, this.#isChosen] = [this.#withSavedPassword(this.#lastUsed()), true];
      }
      // Only the default registry, or the one that this run was asked for, may be made afresh.
      const mayBeNew =
        this.address === (location === undefined ? defaultRegistry(dataFolder) : this.#withSavedPassword(location));
      this.#adopt(
        await this.#open(this.address, mayBeNew, this.keyring).catch((error: unknown) => {
          if (!(error instanceof Absent)) throw error;
          this.#standInFolder = mkdtempSync(join(tmpdir(), 'sitecode-'));
          return Registry.open(join(this.#standInFolder, 'empty.sitecode'));
        }),
      );
      await this.standing().catch(() => null);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.failure = error;
    }
  }

  #withSavedPassword(location: string): string {
    return (isPostgres(location) ? this.vault.get(location) : undefined) ?? normalised(location);
  }

  async #open(address: string, mayBeNew: boolean, keyring: Keyring): Promise<Registry> {
    const location = withoutPassword(address);
    const folder = backupFolderOf(location, this.options.dataFolder);
    if (!isPostgres(address) && this.options.givenAccess === undefined) keyring.admitToFile(address, folder);
    const opened = await Registry.open(address, {
      key: keyring.key,
      // Starting afresh where there was a registry would issue its numbers again.
      beforeCreate: () => {
        const known = this.memory.of(location);
        if (known?.movedTo) throw new NotLive(movedStanding(known.movedTo));
        if (!known || known.seen || listBackups(folder).length > 0) throw new NotLive(goneStanding(location));
        if (!mayBeNew && !isPostgres(location) && location !== defaultRegistry(this.options.dataFolder))
          throw new Failure(
            'storage',
            `The registry ${location} is no longer there. Connect its disk, or open it from where it is now.`,
          );
        if (!this.#mayCreate) throw new Absent();
      },
      beforeUpgrade: async (registry) => {
        await keyring.admitTo(registry);
        if (keyring.isLimitedLogin)
          refuse(`${location} must first be upgraded. Ask an administrator to open it with this version of Sitecode.`);
        await markIfBackup(registry, this.options.dataFolder, this.memory);
        if (!(await registryFacts(registry.read)).backup)
          await backUpInto(folder, registry, 'before-upgrade', keyring.access);
      },
    });
    await keyring.admitTo(opened).catch(async (error: unknown) => {
      // What can still be read of a damaged registry stays readable.
      if (isDamage(error)) return;
      await opened.close();
      throw error;
    });
    return opened;
  }
}
