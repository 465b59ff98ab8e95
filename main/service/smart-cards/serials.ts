import { present, unique } from '#core/collections';
import type { Enrolment } from '#core/contract/smart-cards';
import { refuse } from '#core/failure';
import { decode } from '#core/formats/codec';
import type { Format } from '#core/formats/format';
import { frameKey, type Frame } from '#core/formats/frame';
import type { Site } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { larger, smaller } from '#core/ranges';
import {
  carriesSerials,
  doorFrame,
  isRandomSerial,
  learnSerialRules,
  RANDOM_SERIAL,
  serialRuleText,
} from '#core/smart-cards/serials';
import { counted } from '#core/text';
import { insertBatch } from '#db/queries/batches';
import { bindingsOfCards, boundMembers, insertBinding, listSerialRules, saveSerialRule } from '#db/queries/bindings';
import { insertCards } from '#db/queries/card-changes';
import { cardsByFrame } from '#db/queries/cards';
import { listKeySets } from '#db/queries/key-sets';
import { insertCode } from '#db/queries/sites';
import type { Db } from '#db/schema';
import { CardTrouble, type Coupler } from '#main/drivers/coupler';
import { identify } from '#main/drivers/desfire/application';
import { listConflicts, revealConflictsOf } from '../conflicts/conflict-list.ts';
import { reviewSerials } from '../conflicts/serial-collisions.ts';
import type { DeskHandlers } from '../desk/context.ts';
import { waitForCard } from '../desk/devices.ts';
import { findCode } from '../lookups/codes.ts';
import { getBatch, getCard, loadDirectory, loadFormats } from '../lookups/directory.ts';
import type { Change, Topic } from '../runtime/context.ts';
import { boundTo } from './examining.ts';

async function serialOn(coupler: Coupler): Promise<{ serial: string } | undefined> {
  if ((await coupler.presence()) === null) return undefined;
  try {
    const serial = await coupler.withCard(async (held) => {
      const identity = await identify(held);
      return 'serial' in identity ? identity.serial : held.serial;
    });
    if (!serial) refuse('The reader gives no serial number for this card.');
    return isRandomSerial(serial) ? refuse(RANDOM_SERIAL) : { serial };
  } catch (error) {
    if (error instanceof CardTrouble && error.isAway) return undefined;
    throw error;
  }
}

/** The site may have the card already, from a list of what its access system holds. */
async function listedCard(db: Db, site: Site, frame: Frame): Promise<number | undefined> {
  for (const card of await cardsByFrame(db, [frame])) {
    const isFree = card.siteId === site.id && !card.destroyed && (await bindingsOfCards(db, [card])).length === 0;
    if (isFree && (await getBatch(db, card.batchId)).origin !== 'allocated') return card.id;
  }
  return undefined;
}

/** Like an import, it records the world as it is, and can be undone. Each card is the frame that the doors make of it. */
async function addCards(
  { db, record }: Change,
  site: Site,
  format: Format,
  fresh: Map<string, Frame>,
): Promise<number> {
  const codes = (await loadDirectory(db)).codes;
  const numbers = [...fresh.values()].map((frame) => decode(format, frame).card);
  const batch = await insertBatch(db, {
    origin: 'imported',
    name: 'Enrolled by serial number',
    site_id: site.id,
    first: numbers.reduce(smaller),
    last: numbers.reduce(larger),
    count: fresh.size,
    numbering: 'none',
  });
  let id = batch.first_card_id;
  for (const [serial, frame] of fresh) {
    const { facility = null, card: number } = decode(format, frame);
    const wanted = { siteId: site.id, format: format.id, facility, extra: {} };
    let code = findCode(codes, wanted);
    if (!code) codes.push((code = await insertCode(db, wanted)));
    await insertCards(db, [
      { id, batch_id: batch.id, code_id: code.id, number, frame: frameKey(frame), printed: '', state: 'ready' },
    ]);
    await insertBinding(db, { card_id: id++, serial, key_set: null });
  }
  await record({
    action: 'cards.registered',
    batchId: batch.id,
    summary: `Enrolled ${counted(fresh.size, 'card')} by serial number as batch ${batch.id}`,
  });
  return batch.id;
}

async function enrol(change: Change, siteId: number, serials: readonly string[]): Promise<Enrolment> {
  const { db, record } = change;
  const directory = await loadDirectory(db);
  const site = directory.site(siteId);
  const rule =
    (await listSerialRules(db)).get(siteId) ??
    refuse(`Say first how the door readers at ${site.name} cut a serial number, or learn that from one card.`);
  const format = directory.format(rule.format);
  const [ways, fresh] = [new Map<string, Enrolment['cards'][number]['how']>(), new Map<string, Frame>()];
  const ownCard = async (serial: string): Promise<number | undefined> =>
    (await boundTo(db, serial)).find(({ card }) => card.siteId === siteId && !card.destroyed)?.card_id;
  for (const serial of unique(serials)) {
    if (isRandomSerial(serial)) refuse(`${serial}: ${RANDOM_SERIAL} Nothing was enrolled.`);
    const frame =
      doorFrame(rule, format, serial) ??
      refuse(
        `${serial} is shorter than what the doors at ${site.name} read, and readers differ in what they make of that. Nothing was enrolled.`,
      );
    const isKnown = await ownCard(serial);
    const listed = isKnown ? undefined : await listedCard(db, site, frame);
    ways.set(serial, isKnown ? 'known' : listed ? 'matched' : 'added');
    if (listed) {
      await insertBinding(db, { card_id: listed, serial, key_set: null });
      await record({
        action: 'card.bound',
        cardId: listed,
        summary: `Matched to serial number ${serial}: ${format.id} ${labelOf(decode(format, frame))}`,
      });
    } else if (!isKnown) fresh.set(serial, frame);
  }
  const conflicts = await (fresh.size > 0
    ? revealConflictsOf(db, await addCards(change, site, format, fresh))
    : listConflicts(db, await reviewSerials(db)));
  const cards: Enrolment['cards'] = [];
  for (const [serial, how] of ways)
    cards.push({ serial, how, card: await getCard(db, present(await ownCard(serial))) });
  return { cards, conflicts };
}

export const serialHandlers: DeskHandlers<Topic<'serials'>> = {
  'serials.read': (_input, context) =>
    waitForCard(context, () =>
      context.station.use(
        ({ coupler }) => serialOn(coupler ?? refuse('Connect a PC/SC reader or a PN532 to read serial numbers.')),
        '13.56 MHz',
      ),
    ),

  async 'serials.ofCard'({ cardId }, { db }) {
    const bindings = await bindingsOfCards(db, [{ id: cardId }]);
    const sets = bindings.length > 0 ? await listKeySets(db) : [];
    return bindings.map(({ serial, key_set }) => ({
      serial,
      keyVersion: sets.find(({ uid }) => uid === key_set)?.version ?? null,
    }));
  },

  'serials.rule': async ({ siteId }, { db }) => (await listSerialRules(db)).get(siteId) ?? null,

  'serials.setRule': ({ siteId, rule }, context) =>
    context.write(async ({ db, record }) => {
      const directory = await loadDirectory(db);
      const site = directory.site(siteId);
      const format = rule && directory.format(rule.format);
      if (format && !carriesSerials(format))
        refuse(
          `${format.id} does not hold whole bytes, so no reader sends a serial number in it. Choose H10301, W32-5, Wiegand34 or W56-0, or design a format.`,
        );
      await saveSerialRule(db, siteId, rule && format && { ...rule, format: format.id });
      const reads =
        rule && format ? `read serial numbers: ${serialRuleText(rule, format)}` : 'do not read serial numbers';
      await record({ action: 'site.changed', summary: `Changed site ${siteId}. Its doors ${reads}`, note: site.name });
      const members = await boundMembers(db, siteId);
      const enrolled = new Set(
        (await bindingsOfCards(db, members)).filter((row) => !row.key_set).map((row) => row.card_id),
      );
      const outdated = members.filter(({ id, serial, frame }) => {
        const now = rule && format && doorFrame(rule, format, serial);
        return enrolled.has(id) && now && frameKey(now) !== frame;
      });
      const warning = `${counted(outdated.length, 'card')} enrolled under another rule will keep the old number here, though the doors now get a new one. Undo that enrolment and repeat it to renumber them.`;
      return {
        conflicts: await listConflicts(db, await reviewSerials(db)),
        warnings: outdated.length > 0 ? [warning] : [],
      };
    }),

  async 'serials.learn'({ serial, shown }, { db }) {
    if (isRandomSerial(serial)) refuse(`${RANDOM_SERIAL} Learn from another card.`);
    const rules = learnSerialRules(serial, shown, await loadFormats(db));
    return rules.length > 0
      ? rules
      : refuse(
          'No way of cutting this serial number gives that number. Check both. If they are right, the doors read something else from this card.',
        );
  },

  'serials.enrol': ({ siteId, serials }, context) => context.write((change) => enrol(change, siteId, serials)),
};
