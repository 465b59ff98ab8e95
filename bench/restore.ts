import { Service } from '#main/service/service';
import { against, FOLDER, freshPath, medianOf, report, sitecode, type Run } from './measure.ts';

async function restoring(batches: number): Promise<Run> {
  const [location, backup] = [freshPath(), freshPath()];
  const service = new Service({ dataFolder: FOLDER, location });
  const site = await service.call('sites.save', { name: 'HQ' });
  for (let batch = 0; batch < batches; batch++)
    await service.call('batches.allocate', {
      siteId: site.id,
      format: 'H10301',
      facility: 42n,
      count: 10,
      newCode: true,
    });
  await service.close();
  sitecode(location, `backup ${backup}`);
  return medianOf(3, () => sitecode(location, `restore ${backup}`));
}

export async function benchRestore(): Promise<void> {
  const [many, few] = [await restoring(5000), await restoring(500)];
  report('restore, 5,000 batches', many.ms / few.ms, '× the time for 500', { atMost: 10 }, against(many, few));
}
