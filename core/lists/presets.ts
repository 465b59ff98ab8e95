import { hex } from '../formats/frame.ts';
import type { EncodedCard, NotationId } from '../notations/notation.ts';
import { NOTATIONS } from '../notations/notations.ts';
import type { CardState } from '../cards/states.ts';
import type { Columns, PresetId, Role } from './mapping.ts';
import { SERIAL_FORMATS } from './serials.ts';

export interface Enrolment extends EncodedCard {
  holder: string;
  firstName: string;
  lastName: string;
  employeeId: string;
  email: string;
  printed: string;
  state: CardState;
}

/** One access system's file layout, in both directions. */
export interface Preset {
  name: string;
  /** Written as the first row, unless the system forbids one. */
  headings?: string[];
  /** Heading keys that together identify the system. */
  signature?: string[];
  /** By heading key, where its words would mislead. Null for a column that says nothing about cards. */
  roles?: Record<string, Role | null>;
  /** Every column beyond its own headings is a door. */
  restAreDoors?: boolean;
  /** For a file with no headings: where things are, and how to know it by its rows. */
  columns?: Columns;
  width?: number;
  pinColumn?: number;
  looksLike?(cells: string[]): boolean;
  delimiter?: string;
  format?: string;
  notation?: NotationId;
  /** Not proved, so it is used only when the user has chosen this system. */
  assumedNotation?: NotationId;
  commas?: 'list';
  dashes?: 'pair';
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

/** A layout with headings, of which Sitecode fills in some. `cells` gives null for a card that it cannot hold. */
function headed(
  line: string,
  cells: (card: Enrolment) => Record<string, string> | null,
): Pick<Preset, 'headings' | 'write'> {
  const headings = line.split(',');
  return {
    headings,
    write(card) {
      const filled = cells(card);
      return filled && headings.map((heading) => filled[heading] ?? '');
    },
  };
}

const packed26 = (card: Enrolment, cells: (packed: string) => Record<string, string>): Record<string, string> | null =>
  card.format.id === 'H10301' ? cells(spelled(card, 'packed-decimal')) : null;

const BIOSTAR_COLUMNS = {
  '26 bit SIA Standard-H10301': 'H10301',
  'HID 37 bit-H10302': 'H10302',
  'HID 37 bit-H10304': 'H10304',
  'HID Corporate 1000': 'C1k35s',
  'HID Corporate 1000 48bit': 'C1k48s',
};
const MILLENNIUM_FORMATS = { 'Wiegand Card': 'H10301', 'HID 37': 'H10304' };
const MILLENNIUM_CARD = [
  'Printed Card No.',
  'Encoded Card No.',
  'Activation Date',
  'Expiration Date',
  'Active',
  'Card Format',
  'Facility Code',
  'Badge Type',
];

export const PRESETS: Record<PresetId, Preset> = {
  verkada: {
    name: 'Verkada',
    headings: ['firstName', 'lastName', 'email', 'cardFormat', 'facilityCode', 'cardNumber', 'cardNumberHex'],
    signature: ['cardformat', 'cardnumber', 'cardnumberhex'],
    roles: { cardnumberhex: 'serial' },
    write(card) {
      const format = nameIn(VERKADA_FORMATS, card);
      return format ? [card.firstName, card.lastName, card.email, format, facility(card), number(card), ''] : null;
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
    width: 7,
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
    restAreDoors: true,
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
    width: 2,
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
    roles: {
      sendwelcomeemail: null,
      rhombuskeyaccessenabled: null,
      remoteunlockenabled: null,
      sendkeyappwelcomeemail: null,
    },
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
      card.email,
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
      card.email,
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
    width: 4,
    pinColumn: 2,
    notation: 'card-only',
    write: (card) => [card.firstName, card.lastName, '', number(card)],
  },
  net2: {
    name: 'Paxton Net2',
    signature: ['surname', 'cardnumber', 'accesslevel', 'carregistration'],
    assumedNotation: 'packed-decimal',
    readCell: (text) => ({ text: text.replace(/^\d#/, '') }),
    ...headed(
      'Surname,First Name,Middle Name,Card Number,PIN,Department,Access level,Telephone,Extension,Fax,Activation Date,Expiration date,Address 1,Address 2,Town,County,Post code,Home telephone,Home fax,Mobile,Email,Position,Start date,Car registration,Notes,Personnel number,User ID',
      (card) =>
        packed26(card, (packed) => ({
          Surname: card.lastName,
          'First Name': card.firstName,
          'Card Number': `1#${packed}`,
          Email: card.email,
          'Personnel number': card.employeeId,
        })),
    ),
  },
  ivms: {
    name: 'Hikvision iVMS-4200',
    signature: ['personid', 'organization', 'personname', 'cardno'],
    assumedNotation: 'packed-decimal',
    ...headed(
      '*Person ID,*Organization,*Person Name,*Gender,Contact,Email,Effective Time,Expiry Time,Card No.,Room No.,Floor No.',
      (card) =>
        packed26(card, (packed) => ({
          '*Person ID': card.employeeId,
          '*Person Name': card.holder,
          Email: card.email,
          'Card No.': `'${packed.padStart(10, '0')}`,
        })),
    ),
  },
  zkaccess: {
    name: 'ZKTeco ZKAccess',
    signature: ['personnelid', 'cardnumber', 'departmentnumber'],
    roles: { departmentnumber: null },
    assumedNotation: 'packed-decimal',
    ...headed(
      'Personnel ID,First Name,Last Name,Card Number,Department Number,Department Name,Gender,10.0 FP Qty,9.0 FP Qty,Vein Quantity,Face Qty',
      (card) =>
        packed26(card, (packed) => ({
          'Personnel ID': card.employeeId,
          'First Name': card.firstName,
          'Last Name': card.lastName,
          'Card Number': packed,
        })),
    ),
  },
  biostar: {
    name: 'Suprema BioStar 2',
    signature: ['userid', 'startdatetime', 'expirydatetime'],
    dashes: 'pair',
    ...headed(`user_id,name,start_datetime,expiry_datetime,csn,${Object.keys(BIOSTAR_COLUMNS).join()}`, (card) => {
      const column = nameIn(BIOSTAR_COLUMNS, card);
      const cell = [facility(card), number(card)].filter(Boolean).join('-');
      return column ? { user_id: card.employeeId, name: card.holder, [column]: cell } : null;
    }),
  },
  '2n': {
    name: '2N Access Commander',
    signature: ['cardnumbers', 'switchcode'],
    ...headed(
      'EmployeeID,User Name,Company,User Mail,Card Numbers,Switch Code,Phone Number 1,Group Call,Phone Number 2,Group Call,Phone Number 3,Virtual Number,Groups,Is Deleted',
      (card) =>
        SERIAL_FORMATS.includes(card.format.id)
          ? {
              EmployeeID: card.employeeId,
              'User Name': card.holder,
              'Card Numbers': hex(card.frame.value, card.format.bits / 4),
            }
          : null,
    ),
  },
  millennium: {
    name: 'Millennium',
    signature: ['card1encodedcardno', 'card1facilitycode'],
    formatNames: { 'Wiegand Card': 'H10301' },
    ...headed(
      `First Name,Last Name,Card Type,Employee ID,Phone,E-Mail,Current Status,${[1, 2, 3].flatMap((slot) => MILLENNIUM_CARD.map((part) => `Card ${slot} ${part}`)).join()}`,
      (card) => {
        const format = nameIn(MILLENNIUM_FORMATS, card);
        if (!format) return null;
        return {
          'First Name': card.firstName,
          'Last Name': card.lastName,
          'Employee ID': card.employeeId,
          'E-Mail': card.email,
          'Card 1 Printed Card No.': card.printed,
          'Card 1 Encoded Card No.': number(card),
          'Card 1 Active': card.state === 'issued' ? 'True' : 'False',
          'Card 1 Card Format': format,
          'Card 1 Facility Code': facility(card),
        };
      },
    ),
  },
  keri: {
    name: 'Keri Doors.NET',
    signature: ['imprint', 'cardnumber', 'activationdate'],
    ...headed('Imprint,Last_Name,First_Name,Middle_Name,Cardnumber,ActivationDate,ExpirationDate', (card) => ({
      Imprint: card.printed,
      Last_Name: card.lastName,
      First_Name: card.firstName,
      Cardnumber: number(card),
    })),
  },
  niagara: {
    name: 'Niagara',
    signature: ['credential', 'wiegandformat', 'tenantname'],
    ...headed(
      'Credential,Facility Code,Description,Wiegand Format,Status,Last Name,First Name,Tenant Name',
      (card) => ({
        Credential: number(card),
        'Facility Code': facility(card),
        'Wiegand Format': card.format.id,
        Status: card.state === 'issued' ? 'Active' : card.state === 'lost' ? 'Lost' : 'Inactive',
        'Last Name': card.lastName,
        'First Name': card.firstName,
      }),
    ),
  },
};
