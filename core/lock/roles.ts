/** Each may do all that the ones before it may. */
export const ROLES = ['verifier', 'issuer', 'administrator'] as const;
export type Role = (typeof ROLES)[number];

/** `anyone` is answered even while the registry is locked, so such a call must give nothing of it away. */
export type Needs = Role | 'anyone';

export const ROLE_DUTIES: Record<Role, string> = {
  verifier: 'Looks up and scans cards, and checks boxes.',
  issuer: 'Also allocates, programs, prints, gives and ends cards, and keeps people’s details.',
  administrator: 'Also manages sites, imports, exports, backups, erasing and operators.',
};

export const withArticle = (role: Role): string => `${role === 'verifier' ? 'a' : 'an'} ${role}`;

/** The role is null while nobody is signed in. */
export function allows(role: Role | null, needs: Needs): boolean {
  return needs === 'anyone' || (role !== null && ROLES.indexOf(role) >= ROLES.indexOf(needs));
}
