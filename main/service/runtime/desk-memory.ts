import { hash } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { systemCode } from '#core/failure';
import { isPostgres } from '#db/engines/postgres-address';
import { readJson, writePrivateJson } from './desk-settings.ts';
import { realPath } from './places.ts';

const schema = z.object({
  location: z.string(),
  /** Other ways in which this desk has named that place, such as with another login. Each has its own backup folder. */
  aliases: z.array(z.string()).optional(),
  /** The registry that was last live there, and the latest event that this desk saw in it. */
  seen: z
    .object({
      id: z.string(),
      event: z.object({ id: z.int(), hash: z.string(), at: z.string() }),
      server: z.string().nullable(),
    })
    .optional(),
  /** Where that registry has been live since. */
  movedTo: z.string().optional(),
  damage: z.string().optional(),
  backupFailure: z.object({ at: z.string(), message: z.string() }).optional(),
});

export type Recollection = z.infer<typeof schema>;
export type Seen = NonNullable<Recollection['seen']>;

/** Who connects, and how, does not change which database it is. */
function placeOf(location: string): string {
  if (!isPostgres(location)) return realPath(location);
  const [, server = '', query = ''] = /^\w+:\/\/(?:[^?]*@)?([^?]*)\??(.*)$/s.exec(location) ?? [];
  const options = new URLSearchParams(query);
  return [server.replace(':5432/', '/'), options.get('host'), options.get('port'), options.get('options')].join();
}

export const samePlace = (left: string, right: string): boolean => placeOf(left) === placeOf(right);

/** What this desk knows of each place that has held a registry. It lies outside them all, so no older copy can bring an older one back. */
export class DeskMemory {
  /** Why the last thing could not be remembered. The change itself is made by then, so it must not be reported as failed. */
  problem: string | null = null;
  readonly #folder: string;

  constructor(dataFolder: string) {
    this.#folder = join(dataFolder, 'known-registries');
  }

  /** Null if there is a record, but it cannot be read. */
  of(location: string): Recollection | null {
    return this.#read(this.#nameOf(location), location);
  }

  /** Where the registry with this id was last live. */
  homeOf(id: string): Recollection | undefined {
    return this.#all().find(({ seen, movedTo }) => seen?.id === id && !movedTo);
  }

  /** The places from which a registry was moved to this one. */
  movedTo(location: string): string[] {
    return this.#all().flatMap((known) => (known.movedTo && samePlace(known.movedTo, location) ? known.location : []));
  }

  /** Every address by which this desk has reached the server's database at `location`, that one first. */
  addressesOf(location: string): string[] {
    const own = this.of(location);
    const others = this.#all().filter(({ seen }) => seen?.server && seen.server === own?.seen?.server);
    const known = [own ?? [], others].flat().flatMap((each) => [each.location, ...(each.aliases ?? [])]);
    return [...new Set([location, ...known])];
  }

  /** For an address that has been given a backup folder. */
  noteAddress(location: string): void {
    if (!isPostgres(location)) return;
    const known = this.of(location);
    if (known && known.location !== location && !known.aliases?.includes(location)) this.update(location, {});
  }

  knows(location: string): boolean {
    return this.#all().some((known) => known.location === location || known.movedTo === location);
  }

  update(location: string, changes: Partial<Recollection>): void {
    const known = this.of(location);
    const isRenamed = known && known.location !== location && isPostgres(location);
    const aliases = isRenamed ? [...new Set([...(known.aliases ?? []), known.location])] : known?.aliases;
    try {
      writePrivateJson(this.#folder, this.#nameOf(location), { ...known, location, aliases, ...changes });
      this.problem = null;
    } catch (error) {
      this.problem = `This desk cannot keep its record in ${this.#folder} (${systemCode(error)}), so it would not notice an older copy of the registry. Check that folder’s permissions and the disk.`;
    }
  }

  /** From now on this is the one place where that registry is live. Gives the place where it was before. */
  settle(location: string, seen: Seen): string | undefined {
    const others = this.#all().filter((known) => known.seen?.id === seen.id && !samePlace(known.location, location));
    const elsewhere = others.filter((known) => !seen.server || known.seen?.server !== seen.server);
    for (const known of elsewhere) this.update(known.location, { movedTo: location });
    this.update(location, { seen, movedTo: undefined, damage: undefined });
    return elsewhere.find(({ movedTo }) => !movedTo)?.location;
  }

  forget(location: string): void {
    rmSync(join(this.#folder, this.#nameOf(location)), { force: true });
  }

  #nameOf(location: string): string {
    return `${hash('sha256', placeOf(location)).slice(0, 24)}.json`;
  }

  #read(name: string, location: string): Recollection | null {
    try {
      return schema.parse(readJson(join(this.#folder, name)) ?? { location });
    } catch {
      return null;
    }
  }

  #all(): Recollection[] {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : [];
    return names.flatMap((name) => (name.endsWith('.json') && this.#read(name, '')) || []);
  }
}
