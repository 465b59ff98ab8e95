import { z } from 'zod';
import { stockSchema } from './stock.ts';

export const MAX_IMAGE_BYTES = 4 * 1024 * 1024;
export const SYMBOLOGIES = { code128: 'Code 128', code39: 'Code 39', qrcode: 'QR' } as const;
export type Symbology = keyof typeof SYMBOLOGIES;

const colour = z.string().regex(/^#[\da-f]{6}$/i, 'must be a colour such as #1a2b3c');
const place = z.number().min(-1000).max(1000);
const extent = z.number().min(0).max(1000);
/** Millimetres from the label's top left. */
const frame = { x: place, y: place, width: extent, height: extent };
const template = z.string().max(300);

const elementSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('text'),
    ...frame,
    text: template,
    points: z.number().min(4).max(200),
    bold: z.boolean(),
    align: z.enum(['left', 'center', 'right']),
    colour,
  }),
  z.object({
    kind: z.literal('barcode'),
    ...frame,
    text: template,
    symbology: z.enum(['code128', 'code39', 'qrcode']),
  }),
  z.object({
    kind: z.literal('image'),
    ...frame,
    source: z
      .string()
      .max(MAX_IMAGE_BYTES * 1.4)
      .startsWith('data:image/'),
  }),
  z.object({ kind: z.literal('box'), ...frame, colour, filled: z.boolean() }),
  z.object({ kind: z.literal('line'), ...frame, colour, thickness: z.number().min(0.05).max(10) }),
]);
export type Element = z.infer<typeof elementSchema>;
export type ElementOf<Kind extends Element['kind']> = Extract<Element, { kind: Kind }>;

export const layoutSchema = z.object({
  id: z.string().regex(/^[\w-]{1,60}$/, 'must be letters, digits and hyphens'),
  name: z.string().trim().min(1).max(80),
  stock: stockSchema,
  front: z.array(elementSchema).max(60),
  back: z.array(elementSchema).max(60),
});
export type PrintLayout = z.infer<typeof layoutSchema>;
