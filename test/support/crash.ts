// Runs one call and kills its own process at the Nth write. Usage: crash.ts REGISTRY JOB N
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { span } from '#core/formats/format';
import { MIGRATIONS } from '#db/migrations/migrate';
import { Registry } from '#db/registry';
import { Chip } from '#main/drivers/antenna';
import { DemoTray, SIMULATED_PORT } from '#main/service/desk/demo-tray';
import { Service } from '#main/service/service';

const [location = '', job = '', killAt = '0'] = process.argv.slice(2);
const say = (line: string) => fs.writeSync(1, `${line}\n`);
let steps = 0;

function step() {
  if (++steps === Number(killAt)) process.kill(process.pid, 'SIGKILL');
}

function countCalls<Owner extends object>(owner: Owner, name: keyof Owner) {
  const original = owner[name] as (...args: unknown[]) => unknown;
  Object.assign(owner, {
    [name](...args: unknown[]) {
      step();
      const result = original.apply(this, args);
      step();
      return result;
    },
  });
}

countCalls(Object.getPrototypeOf(new Database().prepare('select 1')) as Database.Statement, 'run');
countCalls(fs, 'renameSync');
syncBuiltinESMExports();

const service = new Service({ location, dataFolder: dirname(location) });
const JOBS: Record<string, () => Promise<unknown>> = {
  allocate: () => service.call('batches.allocate', { siteId: 1, format: 'H10301', count: 3000 }),
  import() {
    const bytes = Buffer.from(
      `FC,Card,Name\n${span(1, 3000)
        .map((card) => `7,${card},Holder ${card}`)
        .join('\n')}`,
    );
    return service.call('files.import', { siteId: 1, file: { name: 'list', bytes } });
  },
  async program() {
    const { antenna } = (service.station.tray = new DemoTray([]));
    antenna.lay(
      Object.assign(new Chip(), {
        write(this: Chip, ...block: Parameters<Chip['write']>) {
          say('wrote a block');
          Chip.prototype.write.apply(this, block);
          step();
        },
      }),
    );
    await service.call('devices.connect', {
      settings: { kind: 'proxmark3', port: SIMULATED_PORT },
      remember: false,
    });
    return service.call('programming.write', { batchId: 1 });
  },
  migrate: () =>
    Registry.open(location, {
      migrations: [
        ...MIGRATIONS,
        "create table later (id integer); insert into later values (1); update site set region = 'migrated'",
      ],
    }),
  restore: () =>
    service.call('backups.restore', { backup: { name: 'backup', bytes: fs.readFileSync(`${location}.saved`) } }),
};

await JOBS[job]?.();
say('done');
step();
say(`steps ${steps}`);
process.exit(0);
