import type { EncodedCard, NotationId } from '../notations/notation.ts';
import { NOTATIONS } from '../notations/notations.ts';
import type { CardState } from '../cards/states.ts';
import type { Columns, PresetId } from './mapping.ts';

export interface Enrolment extends EncodedCard {
  holder: string;
  firstName: string;
  lastName: string;
  state: CardState;
}

/** One access system's file layout, in both directions. */
export interface Preset {
  name: string;
  /** Written as the first row, unless the system forbids one. */
  headings?: string[];
  /** Heading keys that together identify the system. */
  signature?: string[];
  /** For a file with no headings: where things are, and how to know it by its rows. */
  columns?: Columns;
  pinColumn?: number;
  looksLike?(cells: string[]): boolean;
  delimiter?: string;
  format?: string;
  notation?: NotationId;
  commas?: 'list';
  formatNames?: Record<string, string>;
  stateNames?: Record<string, CardState>;
  /** Rewrites a card cell that has a syntax of its own, or says why it holds no Wiegand card. */
  readCell?(cell: string): { text: string } | { skip: string };
  /** Null where the system has no way to hold this card. */
  write(card: Enrolment): string[] | null;
}

export const VERKADA_FORMATS = {
  HID: 'H10301',
  HID34: 'H10306',
  HID37wFacilityCode: 'H10304',
  HID37woFacilityCode: 'H10302',
  Corporate1000_35: 'C1k35s',
  Corporate1000_48: 'C1k48s',
};
const GENETEC_FORMATS = {
  0: 'H10301',
  1: 'H10306',
  2: 'H10302',
  3: 'H10304',
  4: 'C1k35s',
  5: 'C1k48s',
  6: 'CSN',
  7: 'FASC-N',
  8: 'FASC-N',
};

const nameIn = (names: Record<string, string>, card: Enrolment): string | undefined =>
  Object.keys(names).find((name) => names[name] === card.format.id);
const facility = (card: Enrolment): string => String(card.fields.facility ?? '');
const number = (card: Enrolment): string => String(card.fields.card);
const spelled = (card: Enrolment, notation: NotationId): string => NOTATIONS[notation].write(card) ?? '';
const only26Bit =
  (write: (card: Enrolment) => string[]) =>
  (card: Enrolment): string[] | null =>
    card.format.id === 'H10301' ? write(card) : null;

export const PRESETS: Record<PresetId, Preset> = {
  verkada: {
    name: 'Verkada',
    headings: ['firstName', 'lastName', 'email', 'cardFormat', 'facilityCode', 'cardNumber', 'cardNumberHex'],
    signature: ['cardformat', 'cardnumber', 'cardnumberhex'],
    write(card) {
      const format = nameIn(VERKADA_FORMATS, card);
      return format ? [card.firstName, card.lastName, '', format, facility(card), number(card), ''] : null;
    },
  },
  genetec: {
    name: 'Genetec Security Center',
    headings: ['#First name', 'Last name', 'Card format', 'Facility code', 'Card number', 'Credential card data'],
    signature: ['cardformat', 'credentialcarddata'],
    formatNames: GENETEC_FORMATS,
    write(card) {
      const format = nameIn(GENETEC_FORMATS, card);
      // A row that starts with # is a comment there.
      const names = card.firstName.startsWith('#') ? ['', card.holder] : [card.firstName, card.lastName];
      return format ? [...names, format, facility(card), number(card), ''] : null;
    },
  },
  ict: {
    name: 'ICT Protege WX',
    columns: { firstName: 0, lastName: 1, holder: 2, facility: 3, card: 4 },
    pinColumn: 5,
    looksLike: (cells) =>
      cells.length === 7 &&
      !/\d/.test(cells.slice(0, 3).join('')) &&
      /^(\d+\|\d+|\|\d+:\d+)\|\d*$/.test(cells.slice(3, 6).join('|')),
    write: (card) => [card.firstName, card.lastName, card.holder, facility(card), number(card), '', ''],
  },
  uhppote: {
    name: 'UHPPOTE',
    headings: ['Card Number', 'From', 'To'],
    signature: ['cardnumber', 'from', 'to'],
    delimiter: '\t',
    format: 'H10301',
    notation: 'joined',
    write: only26Bit((card) => {
      const year = new Date().getFullYear();
      return [spelled(card, 'joined'), `${year}-01-01`, `${year + 1}-12-31`];
    }),
  },
  unifi: {
    name: 'UniFi Access',
    columns: { card: 0 },
    format: 'H10301',
    notation: 'packed-hex',
    looksLike: ([id = '', alias = '', ...rest]) =>
      rest.length === 0 && /^[\dA-F]{5,}$/.test(id) && !/^\d+$/.test(alias),
    readCell: (text) =>
      /^[\da-f]{8,}$/i.test(text) && BigInt(`0x${text}`) > 0xffffffn
        ? { skip: 'This is an NFC serial number, too long for a 26-bit card.' }
        : { text },
    write: only26Bit((card) => [spelled(card, 'packed-hex'), card.holder]),
  },
  rhombus: {
    name: 'Rhombus',
    headings: [
      'firstName',
      'lastName',
      'email',
      'role',
      'sendWelcomeEmail',
      'groupNames',
      'rhombusKeyAccessEnabled',
      'remoteUnlockEnabled',
      'sendKeyAppWelcomeEmail',
      'credentials',
    ],
    signature: ['rhombuskeyaccessenabled', 'credentials'],
    format: 'H10301',
    notation: 'pair',
    commas: 'list',
    readCell(text) {
      // Rhombus puts the card before the facility code.
      const [, card, code] = /^WH10301:(\d+):(\d+)$/i.exec(text) ?? [];
      if (card) return { text: `${code}:${card}` };
      return /^(R|S|W64BITRAW):/i.test(text)
        ? { skip: 'This is a serial number or raw value, with no stated Wiegand layout.' }
        : { text };
    },
    write: only26Bit((card) => [
      card.firstName,
      card.lastName,
      '',
      '',
      'false',
      '',
      'false',
      'false',
      'false',
      `WH10301:${number(card)}:${facility(card)}`,
    ]),
  },
  pdk: {
    name: 'ProdataKey',
    headings: ['First Name', 'Last Name', 'Cards', 'Groups', 'Email', 'Bluetooth', 'Mobile App', 'Enabled'],
    signature: ['cards', 'groups', 'bluetooth'],
    notation: 'card-only',
    commas: 'list',
    write: (card) => [
      card.firstName,
      card.lastName,
      number(card),
      '',
      '',
      '0',
      '0',
      card.state === 'issued' ? '1' : '0',
    ],
  },
  kantech: {
    name: 'Kantech EntraPass',
    headings: ['Card number', 'Card user name', 'Card state'],
    signature: ['cardnumber', 'cardusername'],
    notation: 'hex-pair',
    stateNames: { 0: 'issued', 1: 'revoked', 2: 'lost' },
    write: (card) =>
      card.fields.facility === undefined
        ? null
        : [
            spelled(card, 'hex-pair'),
            card.holder,
            card.state === 'lost' ? '2' : card.state === 'revoked' || card.state === 'spoiled' ? '1' : '0',
          ],
  },
  axis: {
    name: 'AXIS Entry Manager',
    columns: { firstName: 0, lastName: 1, card: 3 },
    pinColumn: 2,
    notation: 'card-only',
    write: (card) => [card.firstName, card.lastName, '', number(card)],
  },
};
