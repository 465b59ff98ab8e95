import { z } from 'zod';
import type { Composition } from '../print/compose.ts';
import { draftSchema, layoutSchema, SIDES, type ListedLayout, type PrintLayout } from '../print/layout.ts';
import { calibrationSchema, stockSchema, type Calibration } from '../print/stock.ts';
import type { NamedFile } from '../report.ts';
import { call, file, id, job, offset, words } from './call.ts';
import { photoCalls } from './photos.ts';

export const PAPERWORK = {
  order: 'Order sheet',
  'box-label': 'Box label',
  manifest: 'Manifest',
  'sign-out': 'Sign-out sheet',
  verification: 'Verification report',
} as const;
export type Paperwork = keyof typeof PAPERWORK;

const calibration = calibrationSchema.optional();

const MOST_CHOSEN_CARDS = 100_000;
const selection = {
  batchId: id.optional(),
  /** Printed numbers within the batch, as in `3001, 3005-3010`. */
  only: words(2000).optional(),
  /** Instead of a batch. */
  cardIds: z.array(id).max(MOST_CHOSEN_CARDS).optional(),
};
export type Selection = z.infer<z.ZodObject<typeof selection>>;
const printing = { layout: layoutSchema, ...selection, sides: z.enum(SIDES).optional() };

/** Some cards: how many, and the first few in words. */
export interface CardNotes {
  count: number;
  first: string[];
}

/** What the user should know before cards are printed. */
export interface PrintFindings {
  /** The cards that can be printed. */
  count: number;
  /** Lost, revoked or spoiled, and so left out. */
  ended: number;
  withoutPhoto: CardNotes;
  firstWithoutPhoto?: { id: number; name: string };
  unprintable: CardNotes;
}

export interface CompanyFont {
  family: string;
  weights: ('regular' | 'bold')[];
}

export const printCalls = {
  ...photoCalls,
  'layouts.list': call('issuer', {}).returns<ListedLayout[]>(),
  'layouts.save': job('issuer', { layout: layoutSchema }).returns<void>(),
  'layouts.remove': call('issuer', { id: z.string().max(60) }).returns<void>(),
  'layouts.image': job('issuer', { file }).returns<string>(),
  /** Changes that have not been saved, newest first. They stay on this computer. */
  'layouts.drafts': call('issuer', {}).returns<PrintLayout[]>(),
  'layouts.keepDraft': call('issuer', { layout: draftSchema }).returns<void>(),
  'layouts.dropDraft': call('issuer', { id: z.string().max(60) }).returns<void>(),
  'fonts.list': call('issuer', {}).returns<CompanyFont[]>(),
  'fonts.add': job('issuer', { file }).returns<{ family: string }>(),
  'fonts.remove': call('issuer', { family: z.string().max(100) }).returns<void>(),
  /** A data address. */
  'logo.get': call('issuer', {}).returns<string | null>(),
  'logo.set': job('issuer', { file: file.nullable() }).returns<void>(),
  /** Without a batch or cards it shows an invented card. A `sketch` names each empty field. */
  'print.preview': call('issuer', {
    layout: layoutSchema,
    ...selection,
    from: offset,
    count: z.int().min(1).max(100),
    sketch: z.boolean().default(false),
  }).returns<{ front: Composition; back: Composition }[]>(),
  'print.check': job('issuer', printing).returns<PrintFindings>(),
  'print.labels': job('issuer', {
    ...printing,
    startAt: id.default(1),
    calibration,
    skipUnprintable: z.boolean().default(false),
  }).returns<NamedFile & PrintFindings>(),
  'print.paperwork': job('issuer', {
    batchId: id,
    kind: z.enum(Object.keys(PAPERWORK) as [Paperwork, ...Paperwork[]]),
  }).returns<NamedFile>(),
  'print.calibration': job('issuer', { stock: stockSchema, calibration }).returns<NamedFile>(),
  'printers.list': call('issuer', {}).returns<Calibration[]>(),
  'printers.save': call('issuer', { printers: z.array(calibrationSchema).max(50) }).returns<void>(),
};
