import { hash } from 'node:crypto';
import { headingKey, importChoicesSchema, type ImportChoices, type StatusMeaning } from '#core/lists/mapping';
import { findHeader } from '#core/lists/header-row';
import { folded } from '#core/text';
import { readDocument, saveDocument } from '#db/queries/documents';
import type { Db } from '#db/schema';
import type { Table } from '#main/tables/table';

type StatusAnswers = NonNullable<ImportChoices['statuses']>;

const STATUSES = 'statuses';

/** A file with headings is known by them anywhere. One without is known only by its width, at one site. */
export function mappingName({ sample }: Table, siteId: number): string {
  const headings = findHeader(sample, {})?.cells;
  return headings
    ? hash('sha256', headings.map(headingKey).join())
    : `site ${siteId}, ${sample[0]?.cells.length} columns`;
}

export async function savedMapping(db: Db, name: string): Promise<ImportChoices | undefined> {
  const saved = await readDocument(db, 'mapping', name);
  return saved && saved !== '{}' ? importChoicesSchema.parse(JSON.parse(saved)) : undefined;
}

/** The facility code and the answers about one file's rows are left out: they do not hold for the next file. */
export function saveMapping(db: Db, name: string, choices: ImportChoices): Promise<void> {
  const { preset, columns, meanings, formatNames, format, notation, commas } = choices;
  return saveDocument(
    db,
    'mapping',
    name,
    JSON.stringify({ preset, columns, meanings, formatNames, format, notation, commas }),
  );
}

/** A hash, because a status can be a note that names somebody, and names must stay erasable. */
const statusKey = (status: string): string => hash('sha256', folded(status)).slice(0, 24);

async function withSaved(db: Db, answers: StatusAnswers): Promise<Record<string, StatusMeaning>> {
  const saved = JSON.parse((await readDocument(db, 'mapping', STATUSES)) ?? '{}') as Record<string, StatusMeaning>;
  return { ...saved, ...Object.fromEntries(answers.map(({ status, means }) => [statusKey(status), means])) };
}

/** What the user has said that a status means, now or for any earlier file. */
export async function statusAnswers(
  db: Db,
  given: StatusAnswers = [],
): Promise<(status: string) => StatusMeaning | undefined> {
  const answers = await withSaved(db, given);
  return Object.keys(answers).length > 0 ? (status) => answers[statusKey(status)] : () => undefined;
}

export async function saveStatusAnswers(db: Db, answers: StatusAnswers): Promise<void> {
  await saveDocument(db, 'mapping', STATUSES, JSON.stringify(await withSaved(db, answers)));
}
