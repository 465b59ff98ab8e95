import { isDead } from '#core/cards/states';
import { sum } from '#core/collections';
import { ruleText } from '#core/model';
import { cardLabel } from '#core/notations/reading';
import { capitalised, counted, listed, localTime, quantity, quoted } from '#core/text';
import { BEFORE_ALLOCATING } from '#core/upkeep/warnings';
import type { Contents } from '#db/contents';
import type { CardRow } from '#db/queries/card-changes';
import type { Tables } from '#db/schema';
import type { Seen } from '../../runtime/desk-memory.ts';
import type { Plan, Replaced } from './plan.ts';

const MOST_NAMED = 8;

const some = (items: readonly string[]): string =>
  listed(
    items.length > MOST_NAMED ? [...items.slice(0, MOST_NAMED), `${quantity(items.length - MOST_NAMED)} more`] : items,
  );

const byBatch = (counts: Map<number, number>): string =>
  some([...counts].map(([id, count]) => `${counted(count, 'card')} of batch ${id}`));

const sentences = (parts: (string | false | 0 | undefined)[]): string[] =>
  parts.filter((part) => typeof part === 'string' && part !== '') as string[];

/** Pairs each row of the result with the row that it was, where the two differ. */
function differing<Row>(
  before: readonly Row[],
  after: readonly Row[],
  keyOf: (row: Row) => unknown,
): [was: Row, now: Row][] {
  const earlier = new Map(before.map((row) => [keyOf(row), row]));
  const same = (left: Row, right: Row): boolean =>
    left === right || Object.entries(left as object).every(([column, value]) => right[column as keyof Row] === value);
  return after.flatMap((now): [Row, Row][] => {
    const was = earlier.get(keyOf(now));
    return was && !same(was, now) ? [[was, now]] : [];
  });
}

function cardChanges({
  before,
  result,
}: Plan): Record<'moved' | 'undone' | 'reissued' | 'ended' | 'written', string[]> {
  const facilities = new Map(result.code.map(({ id, facility }) => [id, facility === null ? null : BigInt(facility)]));
  const pairs = differing(before.card, result.card, ({ id }) => id);
  const where = (test: (was: CardRow, now: CardRow) => boolean): string[] =>
    pairs.filter(([was, now]) => test(was, now)).map(([, now]) => cardLabel(facilities.get(now.code_id), now.number));
  return {
    undone: where((was, now) => was.state === 'issued' && !isDead(now.state) && now.holder_id !== was.holder_id),
    moved: where((was, now) => was.code_id !== now.code_id),
    reissued: where((was, now) => was.state !== 'issued' && now.state === 'issued'),
    ended: where((was, now) => !isDead(was.state) && isDead(now.state)),
    written: where(
      (was, now) =>
        was.state !== now.state && was.state !== 'issued' && (now.state === 'ready' || now.state === 'unconfirmed'),
    ),
  };
}

function siteChanges({ before, result }: Plan): string[] {
  const rule = (site: Tables['site']): string =>
    ruleText({ ignoresFacility: site.ignores_facility === 1, keepsBits: site.keeps_bits });
  const only = (one: Contents, other: Contents): string[] =>
    one.site.filter(({ id }) => !other.site.some((site) => site.id === id)).map(({ name }) => name);
  const [added, removed] = [only(result, before), only(before, result)];
  return sentences([
    added.length > 0 && `${added.length > 1 ? 'The sites' : 'The site'} ${some(added)} will be added.`,
    removed.length > 0 && `${some(removed)}, added here and without cards, will be removed.`,
    ...differing(before.site, result.site, ({ id }) => id).flatMap(([was, now]) => [
      was.name !== now.name && `${was.name} will be called ${now.name}.`,
      was.region !== now.region && `The region of ${now.name} will be ${quoted(now.region)}.`,
      rule(was) !== rule(now) && `The panel rule of ${now.name} will change: ${rule(now).toLowerCase()}.`,
    ]),
  ]);
}

export function changesOf(plan: Plan, backup: Contents): string[] {
  const { before, result, erasures } = plan;
  const active = ({ batch }: Contents): Tables['batch'][] => batch.filter(({ status }) => status === 'active');
  const [wasActive, nowActive] = [
    new Set(active(before).map(({ id }) => id)),
    new Set(active(result).map(({ id }) => id)),
  ];
  const saved = new Set(backup.batch.map(({ uid }) => uid));
  const batches = (rows: Tables['batch'][], fate: string): string | false =>
    rows.length > 0 &&
    `${rows.length > 1 ? 'Batches' : 'Batch'} ${some(rows.map(({ id }) => String(id)))}, with ${counted(sum(rows.map(({ count }) => count)), 'card')}, will ${fate}.`;
  const cards = (labels: string[], fate: string): string | false =>
    labels.length > 0 && `${counted(labels.length, 'card')} will ${fate}: ${some(labels)}.`;
  const { moved, undone, reissued, ended, written } = cardChanges(plan);
  const people = differing(before.holder, result.holder, ({ id }) => id).filter(([, now]) => now.name !== '');
  const documents = differing(before.document, result.document, ({ kind, name }) => `${kind} ${name}`).filter(
    ([{ kind }]) => kind === 'layout' || kind === 'format',
  );
  const codes = before.code.filter(({ id }) => !result.code.some((code) => code.id === id));
  const changes = sentences([
    ...siteChanges(plan),
    codes.length > 0 && `${counted(codes.length, 'unused code')} will be removed, not being in the backup.`,
    batches(
      active(result).filter(({ id }) => !wasActive.has(id)),
      'come back',
    ),
    batches(
      active(before).filter(({ id }) => !nowActive.has(id)),
      'be cancelled, as in the backup',
    ),
    cards(undone, 'go back into stock or to an earlier holder'),
    cards(moved, 'be at another site, as in the backup'),
    cards(reissued, 'be issued, as in the backup'),
    cards(ended, 'be lost, revoked or spoiled, as in the backup'),
    cards(written, 'count as written, as in the backup'),
    people.length > 0 && `The details of ${counted(people.length, 'person', 'people')} will be as in the backup.`,
    documents.length > 0 &&
      `${capitalised(some(documents.map(([{ kind, name }]) => `the ${kind} ${name}`)))} will be as in the backup.`,
    result.event.length > before.event.length &&
      `The log will gain ${counted(result.event.length - before.event.length, 'entry', 'entries')}.`,
  ]);
  return [
    ...(changes.length > 0 ? changes : ['No card, site or person will change.']),
    ...sentences([
      batches(
        active(before).filter(({ uid }) => !saved.has(uid)),
        'stay, though not in the backup',
      ),
      erasures.length > 0 && `${counted(erasures.length, 'erased name')} will stay erased.`,
    ]),
  ];
}

const CHECK_FIRST = 'Unfinished batches cannot be programmed until they have been checked.';

const TABLE_NAMES: Partial<Record<keyof Tables, string>> = {
  document: 'print layouts, fonts and import settings',
  holder: 'people’s departments, titles and addresses',
  photo: 'photos',
  import_update: 'what is needed to undo imports',
  todo: 'the list of things to do at the doors',
  swap: 'plans for settling conflicts',
  box_check: 'batch checks',
  scan: 'the scans of batch checks',
  acknowledgement: 'acknowledgements of conflicts',
  event: 'entries of the log',
};

const DISPUTED_NAMES: Partial<Record<keyof Tables, string>> = {
  site: 'sites',
  code: 'facility codes',
  reservation: 'reserved ranges',
  batch: 'batches',
  holder: 'people',
  card: 'cards',
};

function damageWarnings({ losses, holed }: Replaced, missing: Map<number, number>): string[] {
  const lost = [...holed].flatMap((table) => TABLE_NAMES[table] ?? []);
  const disputed = [...losses.disputed].flatMap((table) => DISPUTED_NAMES[table] ?? []);
  return sentences([
    disputed.length > 0 &&
      `The file disagreed with itself about some ${listed(disputed)}, which may now be as they were earlier. Compare them with the audit log ${BEFORE_ALLOCATING}.`,
    losses.rebuilt.size > 0 &&
      `${capitalised(byBatch(losses.rebuilt))} had to be put together again. No number is freed. Where it is not known whether a card was made, its number is now unconfirmed: scan the cards that exist in a batch check.`,
    missing.size > 0 &&
      `${capitalised(byBatch(missing))} could not be read. Import or register them again ${BEFORE_ALLOCATING}, or their numbers may be issued twice.`,
    losses.orphans > 0 &&
      `Up to ${counted(losses.orphans, 'card')} of batches that could not be read are gone. Import or register them again ${BEFORE_ALLOCATING}, or their numbers may be issued twice.`,
    losses.respelt > 0 &&
      `The names of ${counted(losses.respelt, 'person', 'people')} came back without their exact spelling. Correct them as you meet them.`,
    lost.length > 0 && `Some of these may be missing, or be as they were in the backup: ${lost.join('; ')}.`,
  ]);
}

export function warningsOf(
  plan: Plan,
  replaced: Replaced,
  missing: Map<number, number>,
  seen: Seen | undefined,
): string[] {
  const { result, kinship, before, unsure } = plan;
  const { condition, holed } = replaced;
  const { undone } = cardChanges(plan);
  // Nothing later than the backup could be read.
  const isBlind =
    before.batch.length === 0 && !(kinship.related && kinship.liveHasMore) && (unsure || condition === 'damaged');
  const lacksSeen =
    seen && !result.event.some((event) => event.hash === seen.event.hash || event.first_hash === seen.event.hash);
  // A bad page in the log alone loses entries, but a file that was cut short or put back may have lost more.
  const mayLackNumbers =
    isBlind ||
    (condition === 'damaged' ? holed.has('batch') && holed.has('card') && lacksSeen : unsure) ||
    (lacksSeen && !holed.has('event'));
  return sentences([
    undone.length > 0 &&
      `${counted(undone.length, 'card')} handed out since the backup ${undone.length > 1 ? 'go' : 'goes'} back into stock or to an earlier holder. Assign them again from the audit log.`,
    isBlind && 'There is no later registry to read, so nothing since the backup was carried forward.',
    !isBlind &&
      !kinship.related &&
      before.batch.length > 0 &&
      result.batch.length > before.batch.length &&
      'This backup is of another registry, so the two are merged.',
    !isBlind && condition === 'damaged' && 'The replaced registry was damaged. All that could be read of it is kept.',
    condition === 'altered' && 'The replaced registry had been changed outside Sitecode.',
    ...(isBlind ? [] : damageWarnings(replaced, missing)),
    lacksSeen &&
      !holed.has('event') &&
      `This desk saw changes up to ${localTime(seen.event.at)} that are in neither file.`,
    mayLackNumbers &&
      `Anything later is unknown here, so numbers may be issued twice: register or import later cards ${BEFORE_ALLOCATING}, and end or erase again what was ended or erased since.`,
    unsure && result.batch.some((batch) => batch.needs_check) && CHECK_FIRST,
  ]);
}
