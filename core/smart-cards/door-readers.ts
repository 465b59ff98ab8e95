/** From their makers' documents and installers' reports. Sitecode has been tried on none of them. */
export const DOOR_READERS: readonly { name: string; takesLayout: 'yes' | 'perhaps' | 'no'; note: string }[] = [
  { name: 'BALTECH', takesLayout: 'yes', note: 'Type the application id high byte first' },
  { name: 'Siemens AR6181', takesLayout: 'yes', note: 'Ask whether it can diversify the key' },
  { name: 'Suprema', takesLayout: 'yes', note: 'Some models, from BioStar 2.9.4. Choose no diversification' },
  { name: 'VTAP', takesLayout: 'yes', note: 'Diversifies with a system identifier' },
  { name: 'STid, Elatec', takesLayout: 'yes', note: 'Through their configuration software, an installer reports' },
  { name: 'Idesco, Axis, OMNIKEY 5x27', takesLayout: 'perhaps', note: 'Unconfirmed. Ask the maker' },
  { name: 'HID Signo', takesLayout: 'no', note: 'Only with a custom profile that HID builds, which takes weeks' },
  { name: '2N, Inner Range, Salto, ICT', takesLayout: 'no', note: 'Each has a scheme of its own' },
  { name: 'WaveLynx and other LEAF readers', takesLayout: 'no', note: 'They need the LEAF layout' },
];

export const TAKES_LAYOUT = { yes: 'Yes', perhaps: 'Perhaps', no: 'No' } as const;

export const DOOR_READER_CAVEAT =
  'Door readers must be given your own DESFire layout. BALTECH, Siemens, Suprema, VTAP, STid and Elatec readers can take one. Some cannot, such as HID Signo, Salto, ICT, 2N and LEAF readers. Try one card at a door before you make the rest.';
