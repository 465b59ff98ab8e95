import { refuse } from '#core/failure';
import { quoted } from '#core/text';
import { sheetOf, type Sheet } from './rows.ts';

/** By key type: how many bytes the file holds, and the columns that say the same. */
const KEY_TYPES = new Map<string, [bytes: number, columns: (data: string) => Record<string, string>]>([
  ['H10301', [3, (data) => ({ Format: 'H10301', 'Card (packed-hex)': data })]],
  ['EM4100', [5, (data) => ({ Format: 'H10301', 'Card (em-hex)': data })]],
  // 44 bits and four of padding. The format is the site's or the user's, and its parity must hold.
  ['HIDProx', [6, (data) => ({ 'Card (hid-raw)': data.slice(0, -1) })]],
]);

/** A Flipper Zero's file of one 125 kHz card. */
export function openFlipper(text: string): Sheet[] {
  const field = (name: string): string => new RegExp(`^${name}:(.*)$`, 'im').exec(text)?.[1]?.trim() ?? '';
  if (!/RFID key/i.test(field('Filetype')))
    refuse(
      `This is a ${quoted(field('Filetype'))} file. Of a Flipper’s files, Sitecode reads only saved 125 kHz cards (.rfid).`,
    );
  const [type, data] = [field('Key type'), field('Data').replace(/\s/g, '')];
  const [bytes, columnsOf] =
    KEY_TYPES.get(type.replace(/\/\d+$/, '')) ??
    refuse(
      `This Flipper file holds a card of the type ${quoted(type)}, and Sitecode reads H10301, HIDProx and EM4100. Register the card by its number.`,
    );
  if (!/^[\da-f]+$/i.test(data) || data.length !== 2 * bytes)
    refuse(`This Flipper file is damaged: the data of ${type} is ${bytes} bytes. Save the card again.`);
  const columns = columnsOf(data);
  const rows = [Object.keys(columns), Object.values(columns)].map((cells, row) => ({ line: row + 1, cells }));
  return [sheetOf('Card', rows)];
}
