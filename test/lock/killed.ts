// Makes one change to the lock, and kills its own process at the Nth moment around a rename. Usage: killed.ts REGISTRY CALL N
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { dirname, join } from 'node:path';
import { Service } from '#main/service/service';
import { lockUp, testKeychain } from '../support/locking.ts';

const [location = '', job = '', killAt = ''] = process.argv.slice(2);
const dataFolder = join(dirname(location), 'desk');
const service = new Service({ location, dataFolder, vault: testKeychain() });

let renames = 0;
const step = () => ++renames === Number(killAt) && process.kill(process.pid, 'SIGKILL');
const rename = fs.renameSync;
fs.renameSync = (from, to) => {
  if (String(to).startsWith(dataFolder)) return rename(from, to);
  if (renames === 0) step();
  rename(from, to);
  step();
};
syncBuiltinESMExports();

if (job === 'lock.disable') await service.call(job, {});
else await lockUp(service, job as 'lock.enable');
await service.close();
