import type { Query } from '../engines/engine.ts';

export async function runScript(query: Query, script: string): Promise<void> {
  for (const statement of script.split(';')) await query(statement, []);
}
