import { existsSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Failure, refuse } from '#core/failure';
import { isPostgres, withoutPassword } from '#db/engines/postgres-address';
import { Registry } from '#db/registry';
import { backUpInto, backupFolderOf, listBackups } from './backup-files.ts';
import { readSettings, saveSettings, type Vault } from './desk-settings.ts';

export interface WorkspaceOptions {
  dataFolder: string;
  /** Without one, the registry that was last opened in the app. */
  location?: string;
  vault?: Vault;
  /** Only the command line may name files: a page never does. */
  trustsPaths?: boolean;
  demo?: boolean;
}

const MOST_RECENT = 8;

export const defaultRegistry = (dataFolder: string): string => join(dataFolder, 'registry.sitecode');
export const isGone = (path: string): boolean => !statSync(path, { throwIfNoEntry: false })?.size;
export const normalised = (location: string): string => (isPostgres(location) ? location : resolve(location));

/** A `damaged` failure takes the open registry out of use, so another file's damage must not be reported as one. */
export function blameOtherFile(error: unknown): never {
  if (error instanceof Failure && error.code === 'damaged') refuse(error.message);
  throw error;
}

/** Which registry is open, or why it is not. */
export class Workspace {
  readonly options: WorkspaceOptions;
  readonly vault: Vault;
  /** May hold a password. Show `location` instead. */
  address: string;
  failure: Failure | null = null;
  /** Other threads must let go of the registry before its file is replaced. */
  onClose: () => Promise<void> = () => Promise.resolve();
  #registry: Registry | null = null;
  #opening: Promise<void> | null = null;

  constructor(options: WorkspaceOptions) {
    this.options = options;
    this.vault = options.vault ?? new Map();
    this.address = this.#withSavedPassword(
      options.location ?? readSettings(options.dataFolder).registries[0] ?? defaultRegistry(options.dataFolder),
    );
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

  /** Tries again each time, so that a server which has come back is picked up. */
  async ensureOpen(): Promise<void> {
    if (this.#registry) return;
    this.#opening ??= this.#open(this.address, this.options.location !== undefined)
      .then((registry) => void ([this.#registry, this.failure] = [registry, null]))
      .catch((error: unknown) => {
        if (!(error instanceof Failure)) throw error;
        this.failure = error;
      })
      .finally(() => (this.#opening = null));
    await this.#opening;
  }

  /** A registry that will not open leaves the current one as it was. */
  async switchTo(location: string, mayCreate = false): Promise<void> {
    if (this.options.demo) refuse('The demo keeps to its own registry. Start Sitecode normally to open another.');
    const address = this.#withSavedPassword(location);
    const registry = await this.#open(address, mayCreate).catch(blameOtherFile);
    await this.close();
    [this.#registry, this.address, this.failure] = [registry, address, null];
    if (address !== this.location) this.vault.set(this.location, address);
    const earlier = readSettings(this.options.dataFolder).registries.filter((recent) => recent !== this.location);
    saveSettings(this.options.dataFolder, { registries: [this.location, ...earlier].slice(0, MOST_RECENT) });
  }

  assertMayName(location: string): void {
    if (
      !isPostgres(location) &&
      !this.options.trustsPaths &&
      !readSettings(this.options.dataFolder).registries.includes(location)
    ) {
      refuse(
        'Give a PostgreSQL address such as postgres://user@host/database. A registry file is opened from the File menu.',
      );
    }
  }

  assertMayOverwrite(path: string): void {
    const real = (file: string): string => (existsSync(file) ? realpathSync(file) : resolve(file));
    if (['', '-wal', '-shm'].some((suffix) => real(this.address) + suffix === real(path)))
      refuse(`${path} is the registry itself. Choose another file.`);
  }

  async close(): Promise<void> {
    await this.#opening;
    await this.onClose();
    const registry = this.#registry;
    this.#registry = null;
    await registry?.close();
  }

  #withSavedPassword(location: string): string {
    return (isPostgres(location) ? this.vault.get(location) : undefined) ?? normalised(location);
  }

  async #open(address: string, mayCreate: boolean): Promise<Registry> {
    const folder = backupFolderOf(withoutPassword(address), this.options.dataFolder);
    // Starting afresh where backups show that there was a registry would issue its numbers again.
    if (!isPostgres(address) && listBackups(folder).length > 0 && isGone(address))
      throw new Failure(
        'damaged',
        `The registry ${address} has been emptied or removed. Restore the last good backup, or move ${folder} away to start afresh.`,
      );
    if (
      !isPostgres(address) &&
      !mayCreate &&
      !existsSync(address) &&
      address !== resolve(defaultRegistry(this.options.dataFolder))
    )
      throw new Failure(
        'storage',
        `The registry ${address} is no longer there. Connect its disk, or open it from where it is now.`,
      );
    return Registry.open(address, { beforeUpgrade: (registry) => backUpInto(folder, registry, 'before-upgrade') });
  }
}
