// The baseline: bare better-sqlite3, writing seven-column rows with two indexes as durably as the registry does.
// Plain JavaScript, so that stripping types adds nothing to its time.
import Database from 'better-sqlite3';

const [path = '', rows = '0'] = process.argv.slice(2);
const database = new Database(path);
database.pragma('journal_mode = wal');
database.pragma('synchronous = full');
database.exec(`
  create table card (id integer primary key, batch integer, facility integer, number integer, frame integer, printed text, state text);
  create index by_frame on card (frame);
  create index by_number on card (facility, number)`);
const insert = database.prepare('insert into card values (?, ?, ?, ?, ?, ?, ?)');
database.transaction(() => {
  for (let row = 0; row < Number(rows); row++)
    insert.run(row + 1, 1, row >> 16, row & 0xffff, row * 2, String(row & 0xffff), 'allocated');
})();
database.close();
