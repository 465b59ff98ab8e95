import { closeSync, copyFileSync, existsSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { present } from '#core/collections';
import { openLocked, PAGE_BYTES } from '#db/engines/cipher';
import { isPostgres } from '#db/engines/postgres-address';
import { headerOf } from '#main/service/runtime/lock/lock-files';
import { asSuperuser, newLocation } from './desk.ts';
import { TEST_KEY } from './locking.ts';

// What happens to registries. Every desk must have closed the registry first.

const databaseOf = (location: string) => new URL(location).pathname.slice(1);

export async function remove(location: string) {
  if (!isPostgres(location)) return rmSync(location);
  await asSuperuser(`drop database ${databaseOf(location)} with (force)`);
  await asSuperuser(`create database ${databaseOf(location)}`);
}

export async function discard(place: string) {
  if (isPostgres(place)) await asSuperuser(`drop database ${databaseOf(place)} with (force)`);
  else rmSync(place.endsWith('.sitecode') ? dirname(place) : place, { recursive: true });
}

export async function copyOver(from: string, to: string) {
  if (!isPostgres(from)) {
    if (existsSync(`${from}.keys`)) copyFileSync(`${from}.keys`, `${to}.keys`);
    return copyFileSync(from, to);
  }
  await asSuperuser(`drop database ${databaseOf(to)} with (force)`);
  await asSuperuser(`create database ${databaseOf(to)} template ${databaseOf(from)}`);
}

/** As a file manager or a server's own tools would, with no mark on it. */
export async function copyOf(location: string) {
  const copy = await newLocation(isPostgres(location) ? 'postgres' : 'sqlite');
  await copyOver(location, copy);
  return copy;
}

export interface PageInfo {
  name: string;
  pageno: number;
  pagetype: 'leaf' | 'internal' | 'overflow';
  ncell: number;
}

export function pagesIn(path: string) {
  const database = headerOf(path).isPlain ? new Database(path) : openLocked(path, TEST_KEY, {});
  const pages = database.prepare('select name, pageno, pagetype, ncell from dbstat').all() as PageInfo[];
  database.close();
  return pages;
}

export function spoilPage(path: string, page: number, fill = 0) {
  const size = headerOf(path).isPlain ? readFileSync(path).readUInt16BE(16) : PAGE_BYTES;
  const file = openSync(path, 'r+');
  writeSync(file, Buffer.alloc(size, fill), 0, size, (page - 1) * size);
  closeSync(file);
}

/** Writes part of a page, as a disk that loses a sector or a whole write leaves it. */
export function overwrite(path: string, page: number, offset: number, bytes: Uint8Array) {
  const file = openSync(path, 'r+');
  writeSync(file, bytes, 0, bytes.length, (page - 1) * PAGE_BYTES + offset);
  closeSync(file);
}

/** Zeroes the last leaf of a table or index, as a bad sector would. Gives the number of rows that were on it. */
export function spoil(path: string, name: string) {
  const page = present(pagesIn(path).findLast((page) => page.name === name && page.pagetype === 'leaf'));
  spoilPage(path, page.pageno);
  return page.ncell;
}
