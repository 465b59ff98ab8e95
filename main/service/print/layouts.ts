import { refuse } from '#core/failure';
import { BUILT_IN_LAYOUTS } from '#core/print/built-in';
import { elementsOf, layoutSchema, type PrintLayout } from '#core/print/layout';
import { assertStockFits } from '#core/print/stock';
import { deleteDocument, listDocuments, readDocument, saveDocument } from '#db/queries/documents';
import { assertSoundImage, imageSource } from '#main/pictures/layout-image';
import type { Handlers, Topic } from '../runtime/context.ts';
import { readSettings, saveSettings } from '../runtime/desk-settings.ts';
import type { draftHandlers } from './drafts.ts';

export function assertPrintable(layout: PrintLayout): void {
  assertStockFits(layout.stock);
  for (const element of elementsOf(layout)) if (element.kind === 'image') assertSoundImage(element.source);
}

export const layoutHandlers: Handlers<Exclude<Topic<'layouts' | 'printers'>, keyof typeof draftHandlers>> = {
  /** A layout that was saved before a built-in one took its id keeps that id. */
  async 'layouts.list'(_input, { db }) {
    const saved = (await listDocuments(db, 'layout')).map(({ body }) => layoutSchema.parse(JSON.parse(body)));
    const builtIn = BUILT_IN_LAYOUTS.filter(({ id }) => !saved.some((layout) => layout.id === id));
    return [
      ...saved.map((layout) => ({ ...layout, builtIn: false })),
      ...builtIn.map((layout) => ({ ...layout, builtIn: true })),
    ];
  },

  async 'layouts.save'({ layout }, context) {
    if (BUILT_IN_LAYOUTS.some(({ id }) => id === layout.id) && !(await readDocument(context.db, 'layout', layout.id)))
      refuse(`${layout.id} is a built-in layout. Save yours under another name.`);
    assertPrintable(layout);
    await context.write(async ({ db, record }) => {
      await saveDocument(db, 'layout', layout.id, JSON.stringify(layout));
      await record({ action: 'layout.saved', summary: 'Saved a print layout', note: layout.name });
    });
  },

  'layouts.remove': ({ id }, context) =>
    context.write(async ({ db, record }) => {
      await deleteDocument(db, 'layout', id);
      await record({ action: 'layout.removed', summary: 'Removed a print layout', note: id });
    }),

  'layouts.image': async ({ file }) => imageSource(file.bytes),

  'printers.list': async (_input, { workspace }) => readSettings(workspace.options.dataFolder).printers,

  'printers.save': async ({ printers }, { workspace }) => saveSettings(workspace.options.dataFolder, { printers }),
};
