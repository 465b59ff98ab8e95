import { join } from 'node:path';
import { safeStorage } from 'electron';
import { readJsonObject, writePrivateJson, type Vault } from '#main/service/runtime/desk-settings';

const FILE_NAME = 'secrets.json';

/** Secrets are saved only under the system's own encryption. Without it they last until the app quits. */
export async function openVault(dataFolder: string): Promise<Vault> {
  const secrets = new Map<string, string>();
  const saved = readJsonObject(join(dataFolder, FILE_NAME));
  // On Linux with no keyring, Electron falls back to a fixed key, which protects nothing.
  const canEncrypt = async (): Promise<boolean> =>
    (await safeStorage.isAsyncEncryptionAvailable()) &&
    !(process.platform === 'linux' && safeStorage.getSelectedStorageBackend() === 'basic_text');

  for (const [name, sealed] of Object.entries(saved)) {
    const opened = await safeStorage.decryptStringAsync(Buffer.from(String(sealed), 'base64')).catch(() => null);
    if (opened) secrets.set(name, opened.result);
  }

  async function keep(name: string, secret: string): Promise<void> {
    if (!(await canEncrypt())) return;
    saved[name] = (await safeStorage.encryptStringAsync(secret)).toString('base64');
    writePrivateJson(dataFolder, FILE_NAME, saved);
  }

  return {
    lasts: canEncrypt,
    get: (name) => secrets.get(name),
    set(name, secret) {
      secrets.set(name, secret);
      // If it cannot be saved, the user is asked for it again next time.
      keep(name, secret).catch(() => undefined);
    },
  };
}
