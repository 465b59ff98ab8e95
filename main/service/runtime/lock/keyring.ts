import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { Failure } from '#core/failure';
import type { Role } from '#core/lock/roles';
import type { DataKey } from '#db/engines/cipher';
import { storageFailure } from '#db/engines/sqlite-file';
import { registryFacts } from '#db/queries/documents';
import { lastEvent } from '#db/queries/events';
import type { Registry } from '#db/registry';
import { serverLoginOf, type ServerLogin } from '#db/server-roles';
import { listBackups, saveLock } from '../backup-files.ts';
import type { Vault } from '../desk-settings.ts';
import { accessBy, type Access, type Proof } from './access.ts';
import { headerOf, readKeyFile, trailerOf, writeKeyFile } from './lock-files.ts';
import { bareLock, parseLock, rosterOf, type Lock } from './lock.ts';

export class Locked extends Failure {
  readonly lock: Lock;

  constructor(lock: Lock) {
    super('locked', 'The registry is locked. Unlock it with an operator’s name and passphrase, or the recovery key.');
    this.lock = lock;
  }
}

const rememberedSchema = z.object({ key: z.hex(), operator: z.string(), slot: z.string().nullable() });

/** Decided before SQLite is asked, because to SQLite a missing key looks like damage. Null for a plain registry. */
function lockOfFile(path: string, backupFolder: string): Lock | null {
  const { isPlain, keyId } = headerOf(path);
  if (isPlain) return null;
  const fits = (lock: Lock | null): boolean => lock !== null && (keyId === null || lock.keyId === keyId);
  const inNewestBackup = (): Lock | null => {
    const [newest] = listBackups(backupFolder);
    return newest ? trailerOf(join(backupFolder, newest.name)) : null;
  };
  const found = readKeyFile(path).find(fits) ?? [trailerOf(path), inNewestBackup()].find(fits);
  return found ?? (keyId === null ? null : bareLock(keyId));
}

/** Who is at one registry, and the key that they hold. */
export class Keyring {
  access: Access | null;
  login: ServerLogin | null = null;
  /** The key on a recovery sheet that has yet to be typed back. */
  prepared: DataKey | null = null;
  #trustsKeychain = true;
  readonly #vault: Vault;

  constructor(vault: Vault, access: Access | null = null) {
    this.#vault = vault;
    this.access = access;
  }

  get key(): DataKey | null {
    return this.access?.key ?? null;
  }

  get role(): Role {
    return this.access?.role ?? this.login?.role ?? 'administrator';
  }

  /** A server's issuer or verifier. */
  get isLimitedLogin(): boolean {
    return this.login !== null && this.login.role !== 'administrator';
  }

  /** Undefined where nobody signs in, and the computer's login name must do. */
  get operator(): string | undefined {
    const { access, login } = this;
    if (access?.slot === null) return `${access.operator || 'somebody'} (recovery key)`;
    return access?.operator ?? (login?.isEnforced ? login.name : undefined);
  }

  /** For another registry, which this one's operator may or may not have access to. */
  copy(): Keyring {
    const copy = new Keyring(this.#vault, this.access);
    copy.#trustsKeychain = this.#trustsKeychain;
    return copy;
  }

  /** From now on only a passphrase opens it, until the app starts again. */
  dropKey(): void {
    [this.access, this.prepared, this.#trustsKeychain] = [null, null, false];
  }

  admitToFile(path: string, backupFolder: string): void {
    try {
      this.#admit(lockOfFile(path, backupFolder));
      // It can only be left from a locking that was cut off, and would mislead if the registry were ever damaged.
      if (!this.access && readKeyFile(path).length > 0) writeKeyFile(path, []);
    } catch (error) {
      throw storageFailure(error, path);
    }
  }

  /** Once a registry is open, before anything else is read from it. */
  async admitTo(registry: Registry): Promise<void> {
    const { engine, read } = registry;
    if (engine.kind === 'postgres') this.login = await serverLoginOf(engine.query);
    await this.follow(registry);
    const { access } = this;
    if (!access || engine.kind === 'postgres') return;
    const facts = await registryFacts(read);
    if (!facts.lock && (await lastEvent(read)).id === 0) await registry.write((db) => saveLock(db, access));
    if (!facts.backup) this.#mendKeyFile(engine.location, access.lock);
  }

  /** Takes up what any other desk or process has changed in the lock, whose master copy is in the registry. */
  async follow({ engine, read }: Registry, db = read): Promise<void> {
    // The key is for backups, which a server's other logins do not make. The server itself has checked who they are.
    if (this.isLimitedLogin) return this.#admit(null);
    if (!this.access && engine.kind === 'sqlite') return;
    const facts = await registryFacts(db);
    const lock = parseLock(facts.lock ?? '');
    if (engine.kind === 'postgres') return this.#admit(lock);
    if (!lock || !this.#isLater(lock)) return;
    if (!facts.backup) this.#mendKeyFile(engine.location, lock);
    this.#admit(lock);
  }

  remembers({ keyId }: Lock): Proof | null {
    const text = this.#vault.get(`lock ${keyId}`);
    const proof = text ? rememberedSchema.parse(JSON.parse(text)) : null;
    return proof && { ...proof, key: Buffer.from(proof.key, 'hex') };
  }

  remember({ key, operator, slot, lock }: Access, wanted: boolean): void {
    const proof = JSON.stringify({ key: Buffer.from(key).toString('hex'), operator, slot });
    if (wanted || this.remembers(lock)) this.#vault.set(`lock ${lock.keyId}`, wanted ? proof : '');
  }

  /** A copy that does not open under the key is damaged, whatever its serial says. */
  #isLater(lock: Lock): boolean {
    const { access } = this;
    if (access?.lock.keyId !== lock.keyId) return true;
    if (access.lock.sealed === lock.sealed || !rosterOf(lock, access.key)) return false;
    return lock.serial > access.lock.serial || !rosterOf(access.lock, access.key);
  }

  #admit(lock: Lock | null): void {
    if (!lock) return void (this.access = null);
    if (!this.#isLater(lock)) return;
    const proof = this.access?.lock.keyId === lock.keyId ? this.access : this.#trustsKeychain && this.remembers(lock);
    this.access = proof ? accessBy(proof, lock) : null;
    if (!this.access) throw new Locked(lock);
  }

  #mendKeyFile(path: string, lock: Lock): void {
    if (lock.serial > 0 && !isDeepStrictEqual(readKeyFile(path).slice(0, 1), [lock])) writeKeyFile(path, [lock]);
  }
}
