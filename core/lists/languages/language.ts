/** What a word of a heading can speak of. */
export type Concept =
  | 'card'
  /** Another kind of card, which may have a column beside the first. */
  | 'fob'
  /** A credential that is no card at all, such as a number plate. */
  | 'notCard'
  | 'number'
  | 'id'
  | 'code'
  | 'encoded'
  | 'printed'
  | 'serial'
  | 'hex'
  | 'cardData'
  | 'facility'
  | 'site'
  | 'format'
  | 'former'
  | 'first'
  | 'second'
  /** A second card that was given in place of the first. */
  | 'replacement'
  | 'third'
  | 'last'
  | 'name'
  | 'firstName'
  | 'lastName'
  /** The “van” or “de” that some lists keep apart from the surname. */
  | 'namePrefix'
  | 'initials'
  /** A job title, or Mr and Dr. */
  | 'honorific'
  | 'holder'
  | 'employee'
  /** Something with a status of its own, such as a job or an invitation. */
  | 'affair'
  | 'user'
  | 'department'
  | 'title'
  | 'email'
  | 'leaving'
  | 'status'
  /** A status, or a part of a country. */
  | 'state'
  | 'enabled'
  | 'disabled'
  | 'lost'
  | 'revoked'
  | 'expiry'
  | 'date'
  | 'notes'
  | 'order'
  | 'batch'
  | 'issue'
  | 'oem'
  | 'manufacturer'
  | 'tech'
  | 'siteField'
  | 'secret'
  | 'address'
  /** Something else that a person has or belongs to, such as a telephone or a group. */
  | 'other'
  /** Something else too, except in “Door card”. */
  | 'door'
  | 'type'
  | 'count'
  | 'start'
  /** A fact about a thing that is never the thing itself, such as its colour or when it was made. */
  | 'detail'
  | 'filler';

/** What a word of a status can say. `off` can be switched on again, and `found` takes back a `lost`. */
export type StatusWord = 'live' | 'off' | 'lost' | 'revoked' | 'yes' | 'no' | 'not' | 'found' | 'never' | 'filler';

/** Words are in lower case without accents, with spaces between them. A phrase is written as one word. */
export interface Language {
  /** For the names of its months. */
  locale: string;
  headings: Partial<Record<Concept, string>>;
  statuses: Partial<Record<StatusWord, string>>;
  /** Words in the name of a format that do not tell one layout from another. */
  formatWords: string;
  /** As in “37 bits without facility code”. */
  without: string;
  /** What stands in place of a name beside a card that nobody has. */
  nobody: string;
  /** What a row of sums starts with. */
  total: string;
  /** Between two cards in one cell. */
  and: string;
  /** As in “Card or PIN”. */
  or: string;
  /** What a status word may take on beside a noun, as in “verlorene Karten”. */
  endings?: string;
}
