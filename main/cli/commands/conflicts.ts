import type { Command } from 'commander';
import type { Conflict } from '#core/conflicts/conflicts';
import type { Card } from '#core/model';
import type { Session } from '../session.ts';
import { EXIT, table, type Cell } from '../terminal.ts';

const PAGE = 5000;

async function membersOf(conflict: Conflict, session: Session): Promise<Record<string, Cell>[]> {
  if (conflict.warning)
    return conflict.parties.map(({ format, facility, site }) => ({ format, facility, card: null, site }));
  const cards: Card[] = [];
  for (let from = 0; from < conflict.count; from += PAGE)
    cards.push(...(await session.call('conflicts.cards', { key: conflict.key, from, limit: PAGE })).flat());
  return cards.map(({ format, facility, card, site }) => ({ format, facility, card, site }));
}

export function addConflictCommands(program: Command, session: Session): void {
  program
    .command('conflicts')
    .description('list the conflicts that are open')
    .action(async () => {
      const open = (await session.call('conflicts.list', {})).conflicts.filter(({ status }) => status === 'open');
      const rows: unknown[] = [];
      for (const conflict of session.flags.json ? open : [])
        rows.push({
          kind: conflict.kind,
          cards: await membersOf(conflict, session),
          explanation: conflict.explanation,
        });
      session.report(rows, () => table(open.map(({ kind, explanation }) => ({ kind, explanation }))));
      if (open.some(({ warning }) => !warning)) process.exitCode = EXIT.found;
    });
}
