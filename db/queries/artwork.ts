import { hash } from 'node:crypto';
import { sql } from 'kysely';
import type { Db } from '../schema.ts';
import { deleteDocument, readDocument, saveDocument } from './documents.ts';

export interface FontEntry {
  family: string;
  weight: 'regular' | 'bold';
}

// A font's document starts with a digest, so that a desk can tell whether it has this very file without reading it.
const DIGEST_LENGTH = 64;
const nameOf = ({ family, weight }: FontEntry): string => `${weight} ${family}`;

export async function listFonts(db: Db): Promise<(FontEntry & { digest: string })[]> {
  const rows = await db
    .selectFrom('document')
    .select(['name', sql<string>`substr(body, 1, ${sql.lit(DIGEST_LENGTH)})`.as('digest')])
    .where('kind', '=', 'font')
    .orderBy('name', 'desc')
    .execute();
  return rows.map(({ name, digest }) => ({
    family: name.slice(name.indexOf(' ') + 1),
    weight: name.startsWith('bold ') ? 'bold' : 'regular',
    digest,
  }));
}

export async function readFont(db: Db, font: FontEntry): Promise<Buffer | undefined> {
  const body = await readDocument(db, 'font', nameOf(font));
  return body === undefined ? undefined : Buffer.from(body.slice(DIGEST_LENGTH), 'base64');
}

export const saveFont = (db: Db, font: FontEntry, bytes: Uint8Array): Promise<void> =>
  saveDocument(db, 'font', nameOf(font), hash('sha256', bytes) + Buffer.from(bytes).toString('base64'));

export const deleteFont = (db: Db, font: FontEntry): Promise<void> => deleteDocument(db, 'font', nameOf(font));

export const readLogo = (db: Db): Promise<string | undefined> => readDocument(db, 'logo', 'company');

export const replaceLogo = (db: Db, source: string | null): Promise<void> =>
  source ? saveDocument(db, 'logo', 'company', source) : deleteDocument(db, 'logo', 'company');
