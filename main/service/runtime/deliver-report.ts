import type { NamedFile, Report } from '#core/report';
import type { Context } from './context.ts';

/** The PDF code is slow to load, so it waits for the first report. */
export async function deliverReport(context: Context, name: string, report: Report): Promise<NamedFile> {
  const { writeReport } = await import('#main/pdf/report');
  return context.deliver(name, (sink) => writeReport(report, sink, () => context.progress(0, 0)));
}
