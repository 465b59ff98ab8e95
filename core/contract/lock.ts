import { z } from 'zod';
import { SHORTEST_PASSPHRASE } from '../lock/passphrase.ts';
import { ROLES, type Role } from '../lock/roles.ts';
import type { NamedFile } from '../report.ts';
import { call, words } from './call.ts';

export interface LockStatus {
  /** `open` is a locked registry that an operator has unlocked. */
  state: 'off' | 'closed' | 'open';
  /** Null while it is closed. */
  role: Role | null;
  operator: string | null;
  byRecoveryKey: boolean;
  /** Whether this computer has a keychain, and whether the key is in it. */
  keychain: 'none' | 'unused' | 'remembers';
  /** Null for never. */
  idleMinutes: number | null;
  /** A PostgreSQL server enforces the roles of its own logins. */
  serverEnforces: boolean;
}

export interface Operator {
  name: string;
  role: Role;
  /** False after the key has changed, until they are given a new one. */
  hasPassphrase: boolean;
}

/** `warnings` name what is still readable, or still locked. */
export interface Relocked {
  warnings: string[];
}

const name = words(100).min(1);
const role = z.enum(ROLES);
const passphrase = z.string().min(SHORTEST_PASSPHRASE).max(1000);
const logins = z.array(z.string().min(1).max(63)).max(500).default([]);
const newKey = { operator: name, passphrase, typedBack: z.array(z.string().max(40)).max(9) };

/** The passphrase may be the recovery key, which needs no name. */
export const signIn = z.object({ operator: words(100).default(''), passphrase: z.string().min(1).max(1000) });
export type SignIn = z.output<typeof signIn>;

export const lockCalls = {
  'lock.status': call('anyone', {}).returns<LockStatus>(),
  'lock.unlock': call('anyone', { ...signIn.shape, remember: z.boolean().optional() }).returns<Relocked>(),
  /** Answers once any card write has finished. */
  'lock.now': call('anyone', {}).returns<void>(),
  /** Somebody is at the keyboard. */
  'lock.stayAwake': call('verifier', {}).returns<void>(),
  'lock.remember': call('verifier', { remember: z.boolean() }).returns<void>(),
  'lock.whenIdle': call('administrator', { minutes: z.int().min(1).max(1440).nullable() }).returns<void>(),
  /** Draws the key that `lock.enable` or `lock.changeKey` will use. Nothing is encrypted yet. */
  'lock.prepare': call('administrator', {}).returns<{ recoveryKey: string }>(),
  'lock.sheet': call('administrator', { key: z.enum(['prepared', 'present']) }).returns<NamedFile>(),
  'lock.enable': call('administrator', newKey).returns<Relocked>(),
  'lock.changeKey': call('administrator', newKey).returns<Relocked>(),
  'lock.disable': call('administrator', {}).returns<Relocked>(),
  /** Sets up a PostgreSQL server's groups and grants, puts these logins in them, and gives the groups' names. */
  'lock.serverRoles': call('administrator', { verifier: logins, issuer: logins, administrator: logins }).returns<
    Record<Role, string>
  >(),
  'operators.list': call('administrator', {}).returns<Operator[]>(),
  'operators.add': call('administrator', { name, role, passphrase }).returns<void>(),
  'operators.edit': call('administrator', {
    name,
    role: role.optional(),
    passphrase: passphrase.optional(),
  }).returns<void>(),
  'operators.remove': call('administrator', { name }).returns<void>(),
  'operators.changeOwnPassphrase': call('verifier', { present: z.string().max(1000), passphrase }).returns<void>(),
};
