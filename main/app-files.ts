import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

// These addresses hold in the build, where every chunk of the main process lies in out/main.
const built = (path: string): URL => new URL(path, import.meta.url);

export const JOB_WORKER = built('./job-worker.js');
export const PRELOAD = fileURLToPath(built('../preload/bridge.cjs'));
export const PACKAGE_ROOT = fileURLToPath(built('../..'));
const RENDERER = fileURLToPath(built('../renderer'));
const MANUAL = fileURLToPath(built('../manual'));

/** Inline styles are for the UI library, which positions its pop-overs with them. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

export interface PageFile {
  headers: Record<string, string>;
  body: Uint8Array<ArrayBuffer>;
}

/** The renderer's and the manual's files, as both hosts serve them. Null for anything else. */
export async function pageFile(pathname: string): Promise<PageFile | null> {
  const [folder, name] = pathname.startsWith('/manual/')
    ? [MANUAL, pathname.slice('/manual'.length)]
    : [RENDERER, pathname];
  const path = join(folder, name === '/' ? 'index.html' : name);
  const type = TYPES[extname(path)];
  const body = type && path.startsWith(folder + sep) ? await readFile(path).catch(() => null) : null;
  if (!type || !body) return null;
  return {
    body,
    headers: {
      'Content-Type': type,
      'Content-Security-Policy': CONTENT_SECURITY_POLICY,
      'Permissions-Policy': 'camera=(self), microphone=()',
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-store',
    },
  };
}
