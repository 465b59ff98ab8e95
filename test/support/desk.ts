import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import type { Input } from '#core/contract/contract';
import type { DeviceSettings } from '#core/desk/devices';
import { present } from '#core/collections';
import type { NotationId } from '#core/notations/notation';
import { cardLabel } from '#core/notations/reading';
import type { CardState } from '#core/cards/states';
import { DemoTray, SIMULATED_PORT } from '#main/service/desk/demo-tray';
import { writeKeyFile } from '#main/service/runtime/lock/lock-files';
import { Service, type ServiceOptions } from '#main/service/service';
import { scratchFolder, textFile } from './files.ts';
import { TEST_LOCK, testKeychain } from './locking.ts';
import { POSTGRES_PASSWORD } from './postgres.ts';

export type EngineName = 'sqlite' | 'locked' | 'postgres';
const socket = process.env.SITECODE_TEST_SOCKET;
export const hasPostgres = socket !== undefined;
export const ENGINES: EngineName[] = hasPostgres ? ['sqlite', 'locked', 'postgres'] : ['sqlite', 'locked'];

const addressOf = (database: string) => `postgres://sitecode:${POSTGRES_PASSWORD}@localhost/${database}?host=${socket}`;

export async function asSuperuser(sql: string) {
  const client = new pg.Client(addressOf('postgres'));
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

export async function newLocation(engine: EngineName): Promise<string> {
  if (engine !== 'postgres') {
    const path = join(scratchFolder(), 'test.sitecode');
    if (engine === 'locked') writeKeyFile(path, [TEST_LOCK]);
    return path;
  }
  const database = `t${randomUUID().replaceAll('-', '')}`;
  await asSuperuser(`create database ${database}`);
  onTestFinished(() => asSuperuser(`drop database if exists ${database} with (force)`));
  return addressOf(database);
}

/** A service, with short ways to say the things that tests do most. Cards are named as `42:7`. */
export class Desk extends Service {
  constructor(options: ServiceOptions) {
    super({ vault: testKeychain(), ...options });
  }

  static async open(engine: EngineName, options: Partial<ServiceOptions> = {}): Promise<Desk> {
    const desk = new Desk({
      dataFolder: scratchFolder(),
      trustsPaths: true,
      ...options,
      location: options.location ?? (await newLocation(engine)),
    });
    onTestFinished(() => desk.close());
    return desk;
  }

  async site(name: string, more: Partial<Input<'sites.save'>> = {}) {
    return (await this.call('sites.save', { name, ...more })).id;
  }

  async allocate(siteId: number, count: number, more: Partial<Input<'batches.allocate'>> = {}) {
    return (
      await this.call('batches.allocate', { siteId, count, format: 'H10301', facility: 42n, newCode: true, ...more })
    ).batch;
  }

  register(
    siteId: number,
    facility: bigint,
    first: bigint,
    last = first,
    more: Partial<Input<'batches.register'>> = {},
  ) {
    return this.call('batches.register', { siteId, facility, format: 'H10301', range: { first, last }, ...more });
  }

  import(
    siteId: number,
    text: string,
    choices: Input<'files.import'>['choices'] = {},
    more: Partial<Input<'files.import'>> = {},
  ) {
    return this.call('files.import', {
      siteId,
      file: textFile(text),
      choices: { format: 'H10301', ...choices },
      ...more,
    });
  }

  async cards(filter: Input<'cards.page'> = {}) {
    return (await this.call('cards.page', { limit: 5000, ...filter })).cards;
  }

  async states() {
    return (await this.cards()).map((card) =>
      [cardLabel(card.facility, card.card), card.state, card.holder].filter(Boolean).join(' '),
    );
  }

  async card(name: string, siteId?: number) {
    return present((await this.cards({ siteId })).find((card) => cardLabel(card.facility, card.card) === name));
  }

  async mark(name: string, state: CardState, holder?: string, siteId?: number) {
    return this.call('cards.mark', {
      id: (await this.card(name, siteId)).id,
      state,
      holder: holder ? { name: holder } : undefined,
    });
  }

  scan(text: string, notation: NotationId = 'pair', scope: Partial<Input<'verify.scan'>> = {}) {
    return this.call('verify.scan', { text, notation, ...scope });
  }

  async openConflicts() {
    return (await this.call('conflicts.list', {})).conflicts.filter(
      ({ status, warning }) => status === 'open' && !warning,
    );
  }

  async problems() {
    return (await this.call('registry.check', {})).problems;
  }

  /** Connects a simulated device, and gives the place where its card lies. */
  async plugIn(settings: Partial<DeviceSettings> = {}) {
    const tray = (this.station.tray ??= new DemoTray([]));
    await this.call('devices.connect', {
      settings: { kind: 'proxmark3', port: SIMULATED_PORT, ...settings },
      remember: false,
    });
    return tray.antenna;
  }
}
