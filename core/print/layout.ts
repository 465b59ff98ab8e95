import { z } from 'zod';
import { stockSchema } from './stock.ts';

export const MAX_IMAGE_BYTES = 4 * 1024 * 1024;
export const MOST_ELEMENTS = 60;
export const MOST_COLOURS = 50;
export const FURTHEST_MM = 1000;
export const LONGEST_TEXT = 300;
export const LONGEST_VALUE = 200;
export const SYMBOLOGIES = { code128: 'Code 128', code39: 'Code 39', qrcode: 'QR' } as const;
export type Symbology = keyof typeof SYMBOLOGIES;

const colour = z.string().regex(/^#[\da-f]{6}$/i, 'must be a colour such as #1a2b3c');
const place = z.number().min(-FURTHEST_MM).max(FURTHEST_MM);
const extent = z.number().min(0).max(FURTHEST_MM);
const template = z.string().max(LONGEST_TEXT);
const field = z.string().max(40);
const fieldValue = z.string().max(LONGEST_VALUE);
const align = z.enum(['left', 'center', 'right']);

const conditionSchema = z.object({ field, test: z.enum(['is', 'is-not', 'filled', 'empty']), value: fieldValue });
export type Condition = z.infer<typeof conditionSchema>;

const colourRuleSchema = z.object({
  field,
  colours: z.array(z.object({ value: fieldValue, colour })).max(MOST_COLOURS),
  /** A value that is not listed gets a colour of its own, instead of the element's. */
  automatic: z.boolean(),
});
export type ColourRule = z.infer<typeof colourRuleSchema>;

const placed = {
  /** Millimetres from the label's top left, before it is turned. */
  x: place,
  y: place,
  width: extent,
  height: extent,
  /** Degrees clockwise about its centre. */
  rotation: z.number().min(-360).max(360).optional(),
  showIf: conditionSchema.optional(),
};
const coloured = { colour, colourBy: colourRuleSchema.optional() };

export const elementSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('text'),
    ...placed,
    text: template,
    points: z.number().min(4).max(200),
    bold: z.boolean(),
    align,
    ...coloured,
    /** A family's name. Without one it is `PLAIN_FONT`. */
    font: z.string().max(100).optional(),
    wrap: z.boolean().optional(),
    /** It moves up when the text just above it is blank. */
    closeUp: z.boolean().optional(),
    anchor: z.enum(['top', 'middle', 'bottom']).optional(),
  }),
  z.object({
    kind: z.literal('barcode'),
    ...placed,
    text: template,
    symbology: z.enum(['code128', 'code39', 'qrcode']),
  }),
  z.object({
    kind: z.literal('image'),
    ...placed,
    source: z
      .string()
      .max(MAX_IMAGE_BYTES * 1.4)
      .startsWith('data:image/'),
  }),
  z.object({ kind: z.literal('photo'), ...placed, shape: z.enum(['square', 'rounded', 'round']) }),
  /** The registry's company logo. */
  z.object({ kind: z.literal('logo'), ...placed, align }),
  z.object({ kind: z.literal('box'), ...placed, ...coloured, filled: z.boolean(), radius: extent.optional() }),
  z.object({ kind: z.literal('line'), ...placed, ...coloured, thickness: z.number().min(0.05).max(10) }),
]);
export type Element = z.infer<typeof elementSchema>;
export type ElementOf<Kind extends Element['kind']> = Extract<Element, { kind: Kind }>;

export const layoutSchema = z.object({
  id: z.string().regex(/^[\w-]{1,60}$/, 'must be letters, digits and hyphens'),
  name: z.string().trim().min(1).max(80),
  stock: stockSchema,
  front: z.array(elementSchema).max(MOST_ELEMENTS),
  back: z.array(elementSchema).max(MOST_ELEMENTS),
  /** Its back is printed only when asked for, since most card printers print one side. */
  backOnRequest: z.boolean().optional(),
});
export type PrintLayout = z.infer<typeof layoutSchema>;

export type ListedLayout = PrintLayout & { builtIn: boolean };

/** Work in hand, whose name may be half typed. */
export const draftSchema = layoutSchema.extend({ name: z.string() });

export const SIDES = ['front', 'both'] as const;
export type Sides = (typeof SIDES)[number];

export const elementsOf = ({ front, back }: Pick<PrintLayout, 'front' | 'back'>): Element[] => [...front, ...back];
export const showsPhoto = (layout: PrintLayout): boolean => elementsOf(layout).some(({ kind }) => kind === 'photo');
export const nounFor = (layout: PrintLayout): string =>
  layout.backOnRequest || showsPhoto(layout) ? 'badge' : 'label';

/** The layout as it will be printed. */
export function withSides(layout: PrintLayout, sides: Sides = layout.backOnRequest ? 'front' : 'both'): PrintLayout {
  return sides === 'front' ? { ...layout, back: [] } : layout;
}
