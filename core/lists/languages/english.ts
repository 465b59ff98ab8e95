import type { Language } from './language.ts';

export const ENGLISH: Language = {
  locale: 'en',
  headings: {
    card: `card cards badge badges credential credentials cred keycard token tokens pass prox proximity rfid cn
      swipe hid proxcard cardkey keycards cardnum`,
    fob: 'fob fobs keyfob keytag tag tags key sticker wristband keyfobs keys keychain iclass seos indala awid clicker',
    number: 'number numbers num no nr nbr value',
    id: 'id ids identifier',
    code: 'code',
    encoded: 'encoded internal programmed',
    printed: 'printed imprint hotstamp embossed engraved visible externalnumber externalcardnumber',
    serial: 'csn uid serial mifare desfire nfc',
    hex: 'hex hexadecimal',
    cardData: 'carddata',
    facility: 'facility fac fc sc cardbatch companycode customercode familycode familynumber facilityid',
    site: 'site companyid companynumber',
    format: 'format formats wiegand bits bitlength',
    former:
      'old previous prev prior former earlier replaced original superseded history past retired superceded replaces',
    first: 'first primary main',
    second: `second secondary spare backup additional extra alternate alt other temporary temp loan duplicate
      loaner`,
    replacement: 'replacement reissued reissue',
    third: 'third',
    last: 'last',
    name: 'name names nameoncard nameonbadge',
    firstName: 'firstname givenname forename forenames fname christianname givennames',
    lastName: 'lastname surname familyname lname',
    holder: `holder cardholder badgeholder keyholder issuedto assignedto heldby owner visitor guest driver
      occupant bearer assignee`,
    employee: `employee emp staff personnel person payroll student member worker resident externalid associate
      contractor volunteer`,
    affair: 'employment hr contract print printing invite invitation payment',
    user: 'user',
    department: 'department dept division dep',
    title: 'jobtitle position job designation occupation',
    email: 'email mail emailaddress',
    leaving: 'leaving leaves termination lastday leave leaver exit departure separation term',
    status: 'status condition stat sts',
    state: 'state',
    enabled: 'enabled active valid activated inuse acctype enable authorised authorized',
    disabled: `disabled inactive deactivated suspended blocked locked expired damaged blacklisted barred banned
      frozen disable inhibited`,
    lost: 'lost stolen missing loss',
    revoked: 'revoked void voided cancelled canceled deleted terminated destroyed',
    expiry: `expiry expiration expire expires exp until validto validthru validthrough to end deactivation
      deactivate ends ending thru through expiring stop`,
    date: 'date time datetime on at timestamp',
    notes: 'notes note comment comments remarks remark reason description',
    order: 'order salesorder purchaseorder po',
    batch: 'batch',
    issue: 'issue issuelevel',
    oem: 'oem',
    manufacturer: 'manufacturercode',
    tech: 'tech technologycode',
    siteField: 'sitenumberfield',
    secret: 'pin pins password passcode passphrase switchcode doorcode keypad alarmcode keypadcode',
    address: 'address street city town county province country zip postcode postal home mailing',
    other: `phone telephone tel mobile cell fax extension ext contact emergency manager supervisor company
      organization organisation tenant group groups team role room floor building location
      office area zone car vehicle registration licence license gender sex birth birthday dob photo image
      picture middle salutation suffix nickname bluetooth app virtual call language schedule shift locker
      cost salary age credit bank hire hired marital suite unit apartment apt flat desk seat space grade
      class year course campus wing costcenter costcentre ssn limit timezone partition clearance
      permission permissions library preferred maiden`,
    door: 'door doors gate entry entrance',
    detail: `level levels activation activate effective since created modified updated changed used seen login by
      issued colour color design layout template deposit fee event edited added printedon slot index
      sequence seq version reader signature box datein dateout timein timeout signedout signedin`,
    filler: `the of is has s full display current new access assigned decimal dec or and reported electronic work
      business account record system flag legal official`,
    initials: 'initial initials',
    honorific: 'title',
    notCard: 'plate licenseplate numberplate fingerprint finger face facial biometric qr',
    type: 'type kind technology',
    count: 'count qty quantity numberof noof nrof numof total times',
    start: 'start starting from beginning',
  },
  statuses: {
    live: `active activated valid enabled issued assigned ready spare unassigned available ok live current
      normal inuse instock unused allowed granted employed fulltime parttime temporary approved allow
      authorized authorised`,
    off: `disabled inactive deactivated suspended expired blocked locked paused frozen pending damaged broken
      faulty defective off onhold onleave denied barred lapsed archived blacklisted banned inhibited
      retired withdrawn disable inactivated unauthorized blacklist blocklist`,
    lost: 'lost stolen missing mislaid theft loss',
    revoked: 'revoked invalid void voided cancelled canceled destroyed terminated deleted obsolete scrapped shredded',
    yes: 'yes y true t x on checked',
    no: 'no n false f unchecked',
    not: 'not no non never',
    found: 'found recovered replacement replaces',
    never: 'never none null na unlimited permanent indefinite noexpiry',
    filler: 'card badge credential is yet currently',
  },
  formatWords:
    'standard std wiegand hid bit bits b w card format prox proximity sia open with facility code fc generic default normal',
  nobody: 'spare unassigned unallocated unused vacant available nobody',
  total: 'total totals subtotal grand',
  without: 'without no wo',
  and: 'and',
  or: 'or',
};
