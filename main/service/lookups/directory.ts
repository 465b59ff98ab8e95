import { remembered, unique } from '#core/collections';
import { refuse } from '#core/failure';
import { BUILT_IN_FORMATS, formatNamed } from '#core/formats/catalogue';
import { customFormat, customFormatSchema } from '#core/formats/custom';
import type { Format } from '#core/formats/format';
import type { Batch, Card, Code, Site } from '#core/model';
import { listBatches } from '#db/queries/batches';
import { cardsById } from '#db/queries/cards';
import { listDocuments } from '#db/queries/documents';
import { listCodes, listSites } from '#db/queries/sites';
import type { Db } from '#db/schema';

/** The small tables, which most use cases need whole. */
export interface Directory {
  sites: Map<number, Site>;
  codes: Code[];
  formats: Format[];
  site(id: number | null): Site;
  code(id: number): Code;
  format(name: string): Format;
  /** The name of its site, or of the neighbour whose code it is. */
  ownerOf(code: Code): string;
}

// The codec compiles each format object once, so the same definition must give the same object.
const parsedFormats = new Map<string, Format>();

export async function loadFormats(db: Db): Promise<Format[]> {
  const proved = (await listDocuments(db, 'format-proof')).map(({ name }) => name);
  const custom = (await listDocuments(db, 'format')).map(({ body }) =>
    remembered(parsedFormats, body, () => customFormat(customFormatSchema.parse(JSON.parse(body)))),
  );
  return [
    ...BUILT_IN_FORMATS.map((format) =>
      proved.includes(format.id)
        ? remembered(parsedFormats, format.id, () => ({ ...format, unconfirmed: false }))
        : format,
    ),
    ...custom,
  ];
}

export async function loadDirectory(db: Db): Promise<Directory> {
  // Codes first: a site that is added meanwhile is harmless, but a code without its site is not.
  const codes = await listCodes(db);
  const sites = new Map((await listSites(db)).map((site) => [site.id, site]));
  const formats = await loadFormats(db);
  const codesById = new Map(codes.map((code) => [code.id, code]));
  const formatsByName = new Map<string, Format>();
  return {
    sites,
    codes,
    formats,
    site: (id) => sites.get(id ?? 0) ?? refuse('That site no longer exists. Choose another.'),
    code: (id) => codesById.get(id) ?? refuse('That code no longer exists. Choose another.'),
    ownerOf: (code) => sites.get(code.siteId ?? 0)?.name ?? code.neighbour,
    format: (name) => remembered(formatsByName, name, () => formatNamed(formats, name)),
  };
}

export const formatsInUse = ({ codes, format }: Directory): Format[] =>
  unique(codes.map((code) => code.format)).map(format);

export async function getBatch(db: Db, id: number): Promise<Batch> {
  const [batch] = await listBatches(db, { id });
  return batch ?? refuse(`There is no batch ${id}. The Batches screen and “sitecode batch list” show them.`);
}

export async function getActiveBatch(db: Db, id: number): Promise<Batch> {
  const batch = await getBatch(db, id);
  return batch.status === 'active' ? batch : refuse(`Batch ${id} was cancelled and has no cards. Choose another.`);
}

export async function getCard(db: Db, id: number): Promise<Card> {
  const [card] = await cardsById(db, [id]);
  return card ?? refuse('That card is no longer in the registry: its batch was cancelled or its import undone.');
}

export async function cardMap(db: Db, ids: readonly number[]): Promise<Map<number, Card>> {
  return new Map((await cardsById(db, ids)).map((card) => [card.id, card]));
}
