// The thread of a large write. It holds one transaction, and answers each statement in turn.
import { parentPort, workerData } from 'node:worker_threads';
import { replyFrom, type Reply } from '#core/failure';
import { takingTurns } from '#core/turns';
import { connect, setUpForWriting, whenUnlocked, type Connection } from './sqlite-connection.ts';
import { storageFailure } from './sqlite-file.ts';
import type { Statement, Target } from './sqlite-large-write.ts';

const { path, key } = workerData as Target;
const inTurn = takingTurns();
let connection: Connection | undefined;
let failed: Reply | undefined;

async function begin(): Promise<Connection> {
  try {
    const writer = (connection = connect(path, key, 0));
    await whenUnlocked(path, () => {
      setUpForWriting(writer);
      writer.database.exec('begin immediate');
    });
    return writer;
  } catch (error) {
    throw storageFailure(error, path);
  }
}

async function answer([sql, parameters]: Statement): Promise<void> {
  // Statements were sent before the failure was known. None of them may run, least of all the commit.
  const reply = failed ?? (await replyFrom(async () => (connection ?? (await begin())).query(sql, parameters)));
  if ('failure' in reply) failed = reply;
  parentPort?.postMessage(reply);
}

/** Closing rolls back whatever was not committed. */
function end(): void {
  connection?.database.close();
  parentPort?.close();
}

parentPort?.on('message', (message: Statement | 'end') => {
  void inTurn(async () => (message === 'end' ? end() : answer(message)));
});
