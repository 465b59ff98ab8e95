import { listEvents } from '#db/queries/events';
import type { Handlers, Topic } from '../runtime/context.ts';

export const auditHandlers: Handlers<Topic<'audit'>> = {
  'audit.page': ({ limit, ...filter }, { db }) => listEvents(db, filter, limit),

  async 'audit.export'({ search, type }, context) {
    async function* pages(): AsyncGenerator<string[][]> {
      for (let before: number | undefined; ; await context.progress(0, 0)) {
        const events = await listEvents(context.db, { search, before }, 5000);
        if (!(before = events.at(-1)?.id)) return;
        yield events.map((event) => [
          String(event.id),
          event.at,
          event.operator,
          event.workstation,
          event.action,
          event.summary,
          event.holder ?? '',
          event.note,
        ]);
      }
    }
    const { writeTable } = await import('#main/tables/write-table');
    const headings = ['Event', 'Time (UTC)', 'Operator', 'Workstation', 'Action', 'What happened', 'Holder', 'Note'];
    return context.deliver(`audit-log.${type}`, (sink) => writeTable({ type, headings, pages: pages() }, sink));
  },
};
