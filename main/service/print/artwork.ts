import { refuse } from '#core/failure';
import { BUNDLED_FONTS } from '#core/print/fonts';
import { elementsOf, layoutSchema, type PrintLayout } from '#core/print/layout';
import { listed, quoted } from '#core/text';
import { deleteFont, listFonts, readFont, readLogo, replaceLogo, saveFont } from '#db/queries/artwork';
import { listDocuments } from '#db/queries/documents';
import type { Db } from '#db/schema';
import type { Face } from '#main/pdf/type/face';
import type { CompanyFonts, FontTypesetter } from '#main/pdf/type/typesetter';
import { imageSource } from '#main/pictures/layout-image';
import type { Handlers, Topic } from '../runtime/context.ts';

const facesByDigest = new Map<string, Face>();

const familiesIn = (layout: PrintLayout): string[] =>
  elementsOf(layout).flatMap((element) => (element.kind === 'text' && element.font ? [element.font] : []));

/** It knows the company fonts that the layout uses. */
export async function typesetterFor(db: Db, layout: PrintLayout): Promise<FontTypesetter> {
  const [{ FontTypesetter }, { Face }] = [
    await import('#main/pdf/type/typesetter'),
    await import('#main/pdf/type/face'),
  ];
  const wanted = familiesIn(layout).filter((family) => !BUNDLED_FONTS.includes(family));
  const fonts: CompanyFonts = new Map();
  for (const font of wanted.length > 0 ? await listFonts(db) : []) {
    if (!wanted.includes(font.family)) continue;
    const bytes = facesByDigest.has(font.digest) ? undefined : await readFont(db, font);
    if (bytes) facesByDigest.set(font.digest, new Face(bytes));
    const face = facesByDigest.get(font.digest);
    if (face) fonts.set(font.family, { ...fonts.get(font.family), [font.weight]: face });
  }
  return new FontTypesetter(fonts);
}

export const artworkHandlers: Handlers<Topic<'fonts' | 'logo'>> = {
  'fonts.list': async (_input, { db }) =>
    [...Map.groupBy(await listFonts(db), ({ family }) => family)]
      .map(([family, fonts]) => ({ family, weights: fonts.map(({ weight }) => weight) }))
      .sort((left, right) => left.family.localeCompare(right.family)),

  async 'fonts.add'({ file }, context) {
    const { family, bold } = (await import('#main/pdf/type/company-font')).checkedFont(file);
    if (BUNDLED_FONTS.includes(family)) refuse(`${family} comes with Sitecode. Choose it as a text’s font.`);
    await context.write(async ({ db, record }) => {
      await saveFont(db, { family, weight: bold ? 'bold' : 'regular' }, file.bytes);
      await record({ action: 'font.added', summary: 'Added a font', note: family });
    });
    return { family };
  },

  'fonts.remove': ({ family }, context) =>
    context.write(async ({ db, record }) => {
      const users = (await listDocuments(db, 'layout'))
        .map(({ body }) => layoutSchema.parse(JSON.parse(body)))
        .filter((layout) => familiesIn(layout).includes(family));
      if (users.length > 0)
        refuse(
          `${family} is used by ${listed(users.map(({ name }) => quoted(name)))}. Choose another font there first.`,
        );
      for (const weight of ['regular', 'bold'] as const) await deleteFont(db, { family, weight });
      await record({ action: 'font.removed', summary: 'Removed a font', note: family });
    }),

  'logo.get': async (_input, { db }) => (await readLogo(db)) ?? null,

  async 'logo.set'({ file }, context) {
    const source = file && imageSource(file.bytes);
    await context.write(async ({ db, record }) => {
      await replaceLogo(db, source);
      await record({ action: 'logo.changed', summary: `${source ? 'Set' : 'Removed'} the company logo` });
    });
  },
};
