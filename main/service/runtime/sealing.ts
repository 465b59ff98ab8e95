import { createCipheriv, createDecipheriv, randomBytes, scrypt } from 'node:crypto';

/** scrypt's N, as a power of two. A lock does not record it, so no released lock would open under another. */
export const SCRYPT_COST = 17;
export const [NONCE_BYTES, TAG_BYTES] = [12, 16];

/** AES-256-GCM: the nonce, then the enciphered bytes, then the tag. It opens only with the same `boundTo`. */
export function seal(key: Uint8Array, plain: Uint8Array, boundTo = ''): Buffer {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(Buffer.from(boundTo));
  return Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

/** Null for a wrong key, and for bytes that were altered. */
export function unseal(key: Uint8Array, sealed: Buffer, boundTo = ''): Buffer | null {
  try {
    const decipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(0, NONCE_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAAD(Buffer.from(boundTo)).setAuthTag(sealed.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]);
  } catch {
    return null;
  }
}

/** The key that a passphrase gives. */
export function stretched(passphrase: string, salt: string | Buffer, cost = SCRYPT_COST): Promise<Buffer> {
  const options = { N: 2 ** cost, r: 8, p: 1, maxmem: 2 ** (cost + 11) };
  return new Promise((resolve, reject) =>
    scrypt(passphrase.normalize('NFKC'), salt, 32, options, (error, key) => (error ? reject(error) : resolve(key))),
  );
}
