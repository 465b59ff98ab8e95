import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { Failure, refuse, systemCode } from '#core/failure';
import type { NamedFile } from '#core/report';
import { KEY_IDS, keySetSchema, LARGEST_KEY_FILE } from '#core/smart-cards/keys';
import { savedText } from '#core/text';
import { fromHex, toHex } from '#main/drivers/bytes';
import { checkValue } from '#main/drivers/desfire/cipher';
import { writePrivateJson } from '../runtime/desk-settings.ts';
import { flushToDisk } from '../runtime/disk.ts';
import { NONCE_BYTES, SCRYPT_COST, seal, stretched, TAG_BYTES, unseal } from '../runtime/sealing.ts';
import type { Workspace } from '../runtime/workspace.ts';

/** A checking station has only the read key. */
export interface Secrets {
  read: Buffer;
  cardMaster?: Buffer;
  applicationMaster?: Buffer;
}

/** The demo's keys protect nothing. */
const DEMO_COST = 10;
const KEY_LENGTH = 16;
const ORDER = ['read', 'cardMaster', 'applicationMaster'] as const;

const bytes = (...lengths: number[]): z.ZodString =>
  z.string().regex(new RegExp(`^(${lengths.map((length) => `[\\dA-F]{${length * 2}}`).join('|')})$`));

const keyFileSchema = z.object({
  sitecode: z.literal('card keys'),
  fileVersion: z.literal(1),
  site: z.string(),
  keySet: keySetSchema,
  /** AES-256-GCM under a key from scrypt, over the keys in `ORDER`, with the set's id as its additional data. */
  sealed: z.object({
    cost: z
      .int()
      .min(DEMO_COST)
      .max(SCRYPT_COST + 1),
    salt: bytes(16),
    iv: bytes(NONCE_BYTES),
    tag: bytes(TAG_BYTES),
    keys: bytes(16, 48),
  }),
});
export type KeyFile = z.infer<typeof keyFileSchema>;

export const holdsEveryKey = ({ sealed }: KeyFile): boolean => sealed.keys.length === ORDER.length * KEY_LENGTH * 2;

export async function sealKeys(
  { site, keySet }: Pick<KeyFile, 'site' | 'keySet'>,
  secrets: Secrets,
  passphrase: string,
  { options }: Workspace,
): Promise<KeyFile> {
  const [cost, salt] = [options.demo ? DEMO_COST : SCRYPT_COST, randomBytes(16)];
  const plain = Buffer.concat(ORDER.flatMap((name) => secrets[name] ?? []));
  const whole = seal(await stretched(passphrase, salt, cost), plain, keySet.uid);
  const sealed = {
    cost,
    salt: toHex(salt),
    iv: toHex(whole.subarray(0, NONCE_BYTES)),
    tag: toHex(whole.subarray(-TAG_BYTES)),
    keys: toHex(whole.subarray(NONCE_BYTES, -TAG_BYTES)),
  };
  return { sitecode: 'card keys', fileVersion: 1, site, keySet: keySetSchema.parse(keySet), sealed };
}

/** Null under another passphrase, or if the file has been altered. */
export async function openKeys({ keySet, sealed }: KeyFile, passphrase: string): Promise<Secrets | null> {
  const key = await stretched(passphrase, fromHex(sealed.salt), sealed.cost);
  const plain = unseal(key, fromHex(sealed.iv + sealed.keys + sealed.tag), keySet.uid);
  if (!plain) return null;
  const at = (place: number): Buffer => plain.subarray(place * KEY_LENGTH, (place + 1) * KEY_LENGTH);
  const secrets: Secrets =
    plain.length > KEY_LENGTH ? { read: at(0), cardMaster: at(1), applicationMaster: at(2) } : { read: at(0) };
  return KEY_IDS.every((name) => !secrets[name] || checkValue(secrets[name]) === keySet.checks[name]) ? secrets : null;
}

export function parseKeyFile({ name, bytes: content }: NamedFile): KeyFile {
  try {
    return keyFileSchema.parse(JSON.parse(savedText(content.subarray(0, LARGEST_KEY_FILE))));
  } catch {
    return refuse(
      `${name} is not a file of card keys from this Sitecode, or is damaged. Choose another copy of the backup.`,
    );
  }
}

export function asDownload(file: KeyFile, purpose: string): NamedFile {
  const site = file.site.replace(/[^\p{L}\p{N}]+/gu, '-');
  const name = `${site}-${purpose}-${file.keySet.version}.sitecode-keys`;
  return { name, bytes: new TextEncoder().encode(`${JSON.stringify(file, null, 2)}\n`) };
}

// A desk keeps its key files beside its settings, so that no copy of a registry takes them along.
const folderOf = ({ options }: Workspace): string => join(options.dataFolder, 'keys');
const nameOf = (uid: string): string => `${uid}.sitecode-keys`;

/** Null if this desk has none that can be read. Importing the backup mends either. */
export function deskKeyFile(workspace: Workspace, uid: string): KeyFile | null {
  const path = join(folderOf(workspace), nameOf(uid));
  try {
    return parseKeyFile({ name: path, bytes: readFileSync(path) });
  } catch {
    return null;
  }
}

export function keepKeyFile(workspace: Workspace, file: KeyFile): void {
  const [folder, name] = [folderOf(workspace), nameOf(file.keySet.uid)];
  try {
    writePrivateJson(folder, name, file);
    flushToDisk(join(folder, name));
  } catch (error) {
    throw new Failure(
      'storage',
      `The keys could not be saved in ${folder} (${systemCode(error)}). Check its permissions, and that the disk has room.`,
    );
  }
}
