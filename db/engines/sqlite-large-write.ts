// SQLite stores rows on a second thread while the caller prepares the next. On one thread, an import of a million rows
// misses its target in the benchmark.
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { failureData, unwrap, type Reply } from '#core/failure';
import type { DataKey } from './cipher.ts';
import type { Query } from './engine.ts';

export interface Target {
  path: string;
  key: DataKey | null;
}
export type Statement = Parameters<Query>;

/** It lies beside this file, in the sources and in the build alike. */
const WORKER_SCRIPT = `sqlite-write-worker${extname(import.meta.url)}`;
const MOST_UNANSWERED = 64;

const yieldsNoRows = (sql: string): boolean => /^\s*insert /.test(sql) && !sql.includes(' returning ');

/** An insert is not waited for. If it fails, so does a later statement, and the commit. */
export async function largeWrite<T>(target: Target, work: (query: Query) => Promise<T>): Promise<T> {
  const worker = new Worker(new URL(WORKER_SCRIPT, import.meta.url), { workerData: target });
  const waiting: ((reply: Reply) => void)[] = [];
  let cause: unknown = new Error('the thread that writes to the registry stopped');
  let stopped: Reply | undefined;
  worker.on('message', (reply: Reply) => waiting.shift()?.(reply));
  worker.on('error', (error) => (cause = error));
  const exited = new Promise((resolve) => worker.once('exit', resolve)).then(() => {
    stopped = { failure: failureData(cause) };
    for (const settle of waiting.splice(0)) settle(stopped);
  });

  async function send(statement: Statement): Promise<Reply> {
    if (stopped) return stopped;
    worker.postMessage(statement);
    return new Promise((resolve) => waiting.push(resolve));
  }

  const inserts: Promise<Reply>[] = [];
  const query: Query = async (sql, parameters) => {
    const reply = send([sql, parameters]);
    if (!yieldsNoRows(sql)) return unwrap<unknown[]>(await reply);
    const [oldest] = inserts.push(reply) > MOST_UNANSWERED ? inserts.splice(0, 1) : [];
    if (oldest) unwrap(await oldest);
    return [];
  };

  try {
    const result = await work(query);
    await query('commit', []);
    return result;
  } finally {
    worker.postMessage('end');
    await exited;
  }
}
