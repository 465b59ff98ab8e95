import { refuse } from '../failure.ts';
import { quoted } from '../text.ts';
import type { Format } from './format.ts';
import { HID_FORMATS } from './built-in/hid.ts';
import { NUMBERED_FORMATS } from './built-in/numbered.ts';
import { VENDOR_FORMATS } from './built-in/vendors.ts';
import { ZKTECO_FORMATS } from './built-in/zkteco.ts';

export const DEFAULT_FORMAT = 'H10301';

/** The commonest come first, which is the order in which readings of equal merit are offered. */
export const BUILT_IN_FORMATS: readonly Format[] = [
  ...HID_FORMATS,
  ...VENDOR_FORMATS,
  ...ZKTECO_FORMATS,
  ...NUMBERED_FORMATS,
];

export function findFormat(formats: readonly Format[], name: string): Format | undefined {
  const wanted = name.trim().toLowerCase();
  return formats.find((format) => [format.id, ...(format.aliases ?? [])].some((id) => id.toLowerCase() === wanted));
}

export function formatNamed(formats: readonly Format[], name: string): Format {
  return (
    findFormat(formats, name) ??
    refuse(`There is no card format called ${quoted(name)}. The Formats screen and “sitecode formats” list them.`)
  );
}

/** The id, marked if the layout is not proved, for wherever a format is shown as plain text. */
export const formatLabel = (format: Pick<Format, 'id' | 'unconfirmed'>): string =>
  format.unconfirmed ? `${format.id} (unconfirmed)` : format.id;
