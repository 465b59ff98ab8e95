export const SHORTEST_PASSPHRASE = 8;

/** The groups of a new recovery key, counted from 1, that are typed back from its sheet. */
export const GROUPS_TO_TYPE_BACK = [3, 7] as const;

/** Letter case and spacing do not count, and the letters that pass for 0 and 1 on paper are taken as those. */
export const keyDigits = (typed: string): string =>
  typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[\s\p{Pd}]/gu, '')
    .replaceAll('O', '0')
    .replace(/[IL]/g, '1');

export const groupsToTypeBack = (recoveryKey: string): string[] =>
  GROUPS_TO_TYPE_BACK.map((group) => recoveryKey.split('-')[group - 1] ?? '');
