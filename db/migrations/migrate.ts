import { refuse } from '#core/failure';
import type { Engine, Query } from '../engines/engine.ts';
import { createRegistry } from './001-registry.ts';
import { addDailyDesk } from './002-daily-desk.ts';
import { addLastingIds } from './002-lasting-ids.ts';
import { addSmartCards } from './002-smart-cards.ts';
import { runScript } from './script.ts';

export type Migration = string | ((query: Query, engine: Engine['kind']) => Promise<void>);

/** A registry's version is the number of these that it has had. Append only. */
export const MIGRATIONS: readonly Migration[] = [
  createRegistry,
  async (query, engine) => {
    await addLastingIds(query, engine);
    await addDailyDesk(query);
    await addSmartCards(query, engine);
  },
];

export function refuseNewer(location: string, version: number, known: number): void {
  if (version > known)
    refuse(`${location} was written by a newer Sitecode and was left untouched. Update Sitecode to open it.`);
}

/** Every pending step commits together with the version, so a crash leaves the old registry or the new one. */
export async function migrate(
  engine: Engine,
  migrations: readonly Migration[],
  beforeUpgrade?: () => Promise<unknown>,
): Promise<void> {
  const found = await engine.version(engine.query);
  refuseNewer(engine.location, found, migrations.length);
  if (found === migrations.length) return;
  if (found > 0) await beforeUpgrade?.();
  await engine.transaction('write', async (query) => {
    // Another process may have got here first.
    const version = await engine.version(query);
    refuseNewer(engine.location, version, migrations.length);
    for (const step of migrations.slice(version))
      await (typeof step === 'string' ? runScript(query, step) : step(query, engine.kind));
    await engine.setVersion(query, migrations.length);
  });
}
