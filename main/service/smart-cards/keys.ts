import { randomBytes, randomInt, randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { unique } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import { refuse } from '#core/failure';
import { hex } from '#core/formats/frame';
import { KEY_IDS, KEY_NAMES, keySetSchema, type KeyName, type KeySet } from '#core/smart-cards/keys';
import { DEFAULT_LAYOUT, layoutProblem, type CardLayout } from '#core/smart-cards/layout';
import { firstBindingUnder } from '#db/queries/bindings';
import type { NewEvent } from '#db/queries/events';
import { listKeySets, saveKeySet } from '#db/queries/key-sets';
import { fromHex } from '#main/drivers/bytes';
import { checkValue, xor } from '#main/drivers/desfire/cipher';
import type { DeskContext, DeskHandlers } from '../desk/context.ts';
import { loadDirectory } from '../lookups/directory.ts';
import { asDownload, deskKeyFile, holdsEveryKey, keepKeyFile, openKeys, parseKeyFile, sealKeys } from './key-file.ts';
import { getDeskFile, getKeySet, KEY_NEEDS, viewOf, WRONG_PASSPHRASE } from './key-ring.ts';

/** Ids from F00000 up are registered to their owners. */
const randomAid = (): string => hex(BigInt(randomInt(0x100000, 0xf00000)), 6);

export function keyEvent(action: string, what: string, { version, siteId, checks }: KeySet): NewEvent {
  return {
    action: `keys.${action}`,
    summary: `${what}: version ${version} of site ${siteId}, read key check value ${checks.read}`,
  };
}

function keyFrom(name: KeyName, text: string | undefined): Buffer {
  if (text === undefined) return randomBytes(16);
  // With one part, the second is empty and changes nothing.
  const key = xor(fromHex(text.slice(0, 32)), fromHex(text.slice(32)));
  return key.some(Boolean)
    ? key
    : refuse(
        `The ${KEY_NAMES[name].toLowerCase()} is all zeros, which is the factory key that everybody knows. Give another.`,
      );
}

function checkedLayout(layout: CardLayout): CardLayout {
  const problem = layoutProblem(layout);
  return problem ? refuse(problem) : layout;
}

async function createKeys(request: CheckedInput<'keys.create'>, context: DeskContext): Promise<KeySet> {
  const site = (await loadDirectory(context.db)).site(request.siteId);
  const each = <Value>(make: (name: KeyName) => Value): Record<KeyName, Value> =>
    Object.fromEntries(KEY_IDS.map((name) => [name, make(name)])) as Record<KeyName, Value>;
  const secrets = each((name) => keyFrom(name, request[name]));
  const checks = each((name) => checkValue(secrets[name]));
  if (unique(Object.values(checks)).length < KEY_IDS.length)
    refuse('Two of these keys are the same, so whoever has one has the other. Give three different keys.');

  const ownSets = async (db = context.db): Promise<KeySet[]> =>
    (await listKeySets(db)).filter(({ siteId }) => siteId === site.id);
  const earlier = await ownSets();
  const known = earlier.find((set) => isDeepStrictEqual(set.checks, checks));
  if (earlier[0] && !known && !request.newVersion)
    refuse(
      KEY_IDS.every((name) => request[name])
        ? `These are not the keys that ${site.name} has: their check values differ. Check each digit.`
        : `${site.name} has card keys already. To give its next cards other keys, make a new version (--new-version).`,
    );
  const { version = 0, layout = { ...DEFAULT_LAYOUT, aid: randomAid() } } = earlier[0] ?? {};
  if (!known && version === 255) refuse(`${site.name} has had all 255 versions of keys that a card can tell apart.`);
  const given = Object.fromEntries(Object.entries(request.layout).filter(([, value]) => value !== undefined));
  const set: KeySet = known ?? {
    uid: randomUUID(),
    version: version + 1,
    layout: checkedLayout({ ...layout, ...given }),
    checks,
    siteId: site.id,
    createdAt: new Date().toISOString(),
    backedUpAt: null,
  };
  const file = await sealKeys({ site: site.name, keySet: set }, secrets, request.passphrase, context.workspace);
  await context.write(async ({ db, record }) => {
    if ((await ownSets(db)).length > earlier.length)
      refuse(`Another desk has just made card keys for ${site.name}. Import its backup.`);
    keepKeyFile(context.workspace, file);
    if (!known) await saveKeySet(db, { ...set, siteId: site.id });
    const typed = KEY_IDS.filter((name) => request[name]).length;
    await record(
      known
        ? keyEvent('imported', 'Typed card keys in again', set)
        : keyEvent('created', `Made card keys, ${typed} of 3 given`, set),
    );
    context.station.keys.set(set.uid, secrets);
  });
  return set;
}

async function importKeys(
  { siteId, file: given, passphrase }: CheckedInput<'keys.import'>,
  context: DeskContext,
): Promise<KeySet> {
  const file = parseKeyFile(given);
  const secrets =
    (await openKeys(file, passphrase)) ??
    refuse(`That is not the passphrase of ${given.name}, or the file has been altered.`);
  return context.write(async ({ db, record }) => {
    const directory = await loadDirectory(db);
    const [site, sets] = [directory.site(siteId), await listKeySets(db)];
    const known = sets.find(({ uid }) => uid === file.keySet.uid);
    const owner = directory.sites.get(known?.siteId ?? 0) ?? site;
    if (owner !== site) refuse(`${given.name} holds the keys of ${owner.name}. Choose the backup for ${site.name}.`);
    if (
      known
        ? !isDeepStrictEqual(known.checks, file.keySet.checks)
        : sets.some((set) => set.siteId === siteId && set.version === file.keySet.version)
    )
      refuse(`${given.name} does not hold the keys that ${site.name} has. Choose its own backup.`);
    const now = new Date().toISOString();
    const before = known ?? {
      ...file.keySet,
      layout: checkedLayout(file.keySet.layout),
      createdAt: now,
      backedUpAt: null,
    };
    // A backup from before a change of layout would not make the same cards.
    const isBackup = holdsEveryKey(file) && isDeepStrictEqual(before.layout, file.keySet.layout);
    const set = { ...before, siteId, backedUpAt: isBackup ? now : before.backedUpAt };
    const own = deskKeyFile(context.workspace, set.uid);
    const isLesser = own && holdsEveryKey(own) && !holdsEveryKey(file);
    if (!isLesser) keepKeyFile(context.workspace, file);
    await saveKeySet(db, set);
    await record(keyEvent('imported', isBackup ? 'Read back a backup of card keys' : 'Imported card keys', set));
    if (!isLesser) context.station.keys.set(set.uid, secrets);
    return set;
  });
}

export const keyHandlers: DeskHandlers<`keys.${'list' | 'create' | 'setLayout' | 'backUp' | 'import' | 'unlock' | 'lock'}`> =
  {
    async 'keys.list'({ siteId }, context) {
      const sets = (await listKeySets(context.db)).filter((set) => siteId === undefined || set.siteId === siteId);
      return Promise.all(sets.map((set) => viewOf(context, set)));
    },

    'keys.create': async (request, context) => viewOf(context, await createKeys(request, context)),
    'keys.import': async (request, context) => viewOf(context, await importKeys(request, context)),

    async 'keys.setLayout'({ keySet, layout }, context) {
      const changed = await context.write(async ({ db, record }) => {
        const before = await getKeySet(db, keySet);
        if (isDeepStrictEqual(before.layout, layout)) return before;
        if (await firstBindingUnder(db, keySet))
          refuse(
            'Cards have this layout, so it can no longer change. Retire them first, or make a new version of the keys.',
          );
        const set = { ...before, layout: checkedLayout(layout), backedUpAt: null };
        await saveKeySet(db, set);
        await record(keyEvent('layout', 'Changed the layout of cards', set));
        return set;
      });
      return viewOf(context, changed);
    },

    'keys.backUp': ({ keySet }, context) =>
      context.write(async ({ db, record }) => {
        const [set, file] = [await getKeySet(db, keySet), getDeskFile(context, keySet)];
        if (!holdsEveryKey(file))
          refuse('This desk has only the read key. Make the backup at a desk that issues cards.');
        await record(keyEvent('backed-up', 'Saved a backup of card keys', set));
        return asDownload({ ...file, site: set.site, keySet: keySetSchema.parse(set) }, 'card-keys');
      }),

    async 'keys.unlock'({ passphrase, siteId }, context) {
      const { station, workspace } = context;
      const sets = await listKeySets(context.db);
      const wanted = siteId && (sets.find((set) => set.siteId === siteId) ?? refuse(KEY_NEEDS.making));
      if (wanted) getDeskFile(context, wanted.uid);
      const files = sets.flatMap(({ uid }) => deskKeyFile(workspace, uid) ?? []);
      if (files.length === 0) refuse('This desk has no card keys. Import them from their backup.');
      const opened: string[] = [];
      for (const file of files) {
        const secrets = await openKeys(file, passphrase);
        if (!secrets) continue;
        station.keys.set(file.keySet.uid, secrets);
        opened.push(file.keySet.uid);
      }
      context.emit({ name: 'registry.changed', data: null });
      if (wanted ? !opened.includes(wanted.uid) : opened.length === 0) refuse(WRONG_PASSPHRASE);
    },

    async 'keys.lock'(_input, { station, emit }) {
      station.keys.clear();
      emit({ name: 'registry.changed', data: null });
    },
  };
