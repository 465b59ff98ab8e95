import { z } from 'zod';
import type { Composition } from '../print/compose.ts';
import { layoutSchema, type PrintLayout } from '../print/layout.ts';
import { calibrationSchema, stockSchema, type Calibration } from '../print/stock.ts';
import type { NamedFile } from '../report.ts';
import { call, file, id, job, words } from './call.ts';

export const PAPERWORK = {
  order: 'Order sheet',
  'box-label': 'Box label',
  manifest: 'Manifest',
  'sign-out': 'Sign-out sheet',
  verification: 'Verification report',
} as const;
export type Paperwork = keyof typeof PAPERWORK;

const calibration = calibrationSchema.optional();
/** Printed numbers, as in `3001, 3005-3010`. */
const only = words(2000).optional();

export const printCalls = {
  'layouts.list': call({}).returns<(PrintLayout & { builtIn: boolean })[]>(),
  'layouts.save': job({ layout: layoutSchema }).returns<void>(),
  'layouts.remove': call({ id: z.string().max(60) }).returns<void>(),
  'layouts.image': job({ file }).returns<string>(),
  /** Without a batch it shows an invented card. */
  'print.preview': call({
    layout: layoutSchema,
    batchId: id.optional(),
    only,
    from: z.int().min(0).default(0),
    count: z.int().min(1).max(100),
  }).returns<{ front: Composition; back: Composition }[]>(),
  'print.labels': job({ layout: layoutSchema, batchId: id, only, startAt: id.default(1), calibration }).returns<
    NamedFile & { count: number }
  >(),
  'print.paperwork': job({
    batchId: id,
    kind: z.enum(Object.keys(PAPERWORK) as [Paperwork, ...Paperwork[]]),
  }).returns<NamedFile>(),
  'print.calibration': job({ stock: stockSchema, calibration }).returns<NamedFile>(),
  'printers.list': call({}).returns<Calibration[]>(),
  'printers.save': call({ printers: z.array(calibrationSchema).max(50) }).returns<void>(),
};
