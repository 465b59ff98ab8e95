import { isDead } from '#core/cards/states';
import type { CheckedInput } from '#core/contract/contract';
import { judge, type Scan } from '#core/desk/verdict';
import type { Format } from '#core/formats/format';
import { allows } from '#core/lock/roles';
import type { Card } from '#core/model';
import { EXAMPLE_CARD } from '#core/notations/example';
import type { NotationId } from '#core/notations/notation';
import { NOTATIONS } from '#core/notations/notations';
import { readAs, type Reading } from '#core/notations/reading';
import { isMarker } from '#core/technologies/markers';
import { entryOf, TECHNOLOGY_NAMES, type Signal } from '#core/technologies/signal';
import { bindingsOfCards } from '#db/queries/bindings';
import { wasSeen } from '#db/queries/box-checks';
import { collidingCards } from '#db/queries/cards';
import { wasExported } from '#db/queries/events';
import type { Db } from '#db/schema';
import { formatsInUse, getBatch, loadDirectory, type Directory } from '../lookups/directory.ts';
import { matchReadings } from '../lookups/matching.ts';
import type { Context } from '../runtime/context.ts';
import { getOpenCheck, recordScan } from './box-checks.ts';

export type Scope = Omit<CheckedInput<'verify.listen'>, 'limit'>;

/** What a reader sent, whichever way it came. */
export interface Heard {
  input: string;
  text: string;
  notation: NotationId;
  bits?: number;
  typed?: boolean;
  /** A card answered and gave no bits: why not. */
  unreadable?: string;
  /** From a device that knows the card's technology. */
  signal?: Signal;
  /** It is known to come from a 125 kHz card, though not of which technology. */
  proximity?: boolean;
  /** It could not be read for a reason that may pass while it lies there. */
  mayPass?: boolean;
  serial?: string;
  /** The key set under which the card authenticated. */
  keySet?: string;
  /** Why this card is not what it claims to be. */
  alarm?: string;
  warning?: string;
}

const ONLY_TYPED = 'This number was typed, not read from a card. It counts, and the log says that it was typed.';

export function formatsInScope({ format }: Scope, directory: Directory): Format[] {
  return format ? [directory.format(format)] : formatsInUse(directory);
}

/** A card that fits none of the registry's formats may still be a well-known stranger. */
function readingsOf({ text, notation, bits }: Heard, scope: Scope, directory: Directory): Reading[] {
  const read = (formats: Format[]): Reading[] =>
    readAs(
      text,
      notation,
      formats.filter((format) => bits === undefined || format.bits === bits),
    );
  const readings = read(formatsInScope(scope, directory));
  return readings.length > 0 || scope.format
    ? readings
    : read(directory.formats.filter((format) => !format.unconfirmed));
}

async function warningsAbout(db: Db, card: Card): Promise<string[]> {
  const warnings: string[] = [];
  if ((await collidingCards(db, [card.id], 'making')).length > 0)
    warnings.push(`The panels at ${card.site} take this card and another for the same one. See Conflicts.`);
  const batch = card.state === 'allocated' ? await getBatch(db, card.batchId) : null;
  if (batch && !batch.supplier && !batch.needsCheck && !(batch.disclosed && (await wasExported(db, batch))))
    warnings.push(
      'This number was allocated here, but never written, ordered or exported, so no card should bear it yet. Find out where the card came from.',
    );
  return warnings;
}

function strangerIn(signal: Signal): string | undefined {
  if (isMarker(signal))
    return 'This card was retired, or used to test an encoder. It holds a marker, and can be programmed as a blank.';
  const format = entryOf(signal.technology).otherFormat?.(signal);
  return format ? `This card’s format is ${format}, which is not in use here.` : undefined;
}

/** Only a batch that was allocated here has a known technology. */
async function otherTechnologyOf(db: Db, { technology }: Signal, card: Card): Promise<string | undefined> {
  const batch = await getBatch(db, card.batchId);
  if (batch.origin !== 'allocated' || batch.technology === technology) return undefined;
  return `This card is ${TECHNOLOGY_NAMES[technology]}, but its number belongs to batch ${batch.id}, which is ${TECHNOLOGY_NAMES[batch.technology]}. It was made wrongly, or is somebody else’s duplicate.`;
}

/** A number that we put only on a smart card cannot honestly come from a 125 kHz one. */
async function copyAlarm(db: Db, matches: readonly Card[]): Promise<string | undefined> {
  const bound = await bindingsOfCards(db, matches);
  return matches.length > 0 && matches.every(({ id }) => bound.some((row) => row.card_id === id && row.key_set))
    ? 'This number was issued on a smart card, but this is a 125 kHz card. Keep it, and find out who made it.'
    : undefined;
}

async function judgeScan(db: Db, heard: Heard, scope: Scope, batchId?: number): Promise<Scan> {
  const directory = await loadDirectory(db);
  const readings = readingsOf(heard, scope, directory);
  const matches = [
    ...new Map((await matchReadings(db, readings, directory)).flat().map((card) => [card.id, card])).values(),
  ];
  const seen = new Set<number>();
  for (const { id } of matches) if (scope.checkId && (await wasSeen(db, scope.checkId, id))) seen.add(id);
  const { whole, frameOf, name, write } = NOTATIONS[heard.notation];
  const expected = { name, example: write(EXAMPLE_CARD) ?? '' };
  const framed = (frameOf?.(heard.text.trim())?.bits ?? 0) >= 26;
  const match = matches.find((card) => !card.destroyed);
  const otherTechnology = heard.signal && match && (await otherTechnologyOf(db, heard.signal, match));
  const alarm = heard.signal || heard.proximity ? await copyAlarm(db, matches) : heard.alarm;
  const judgement = judge({
    readings,
    framed,
    unreadable: heard.unreadable,
    alarm,
    genuine: heard.keySet !== undefined,
    stranger: heard.signal && strangerIn(heard.signal),
    otherTechnology,
    expected,
    matches,
    codes: directory.codes,
    siteId: scope.siteId,
    batchId,
    seenBefore: (card) => seen.has(card.id),
  });
  const warnings = judgement.card && !isDead(judgement.card.state) ? await warningsAbout(db, judgement.card) : [];
  if (otherTechnology && judgement.card && !alarm) warnings.push(otherTechnology);
  const { input, serial, typed = false } = heard;
  if (heard.warning && !alarm) warnings.push(heard.warning);
  const genuine = alarm ? false : heard.keySet ? true : undefined;
  if (typed && scope.checkId && judgement.verdict === 'ok') warnings.push(ONLY_TYPED);
  return {
    ...judgement,
    warnings,
    matches,
    input,
    serial,
    genuine,
    typed,
    at: new Date().toISOString(),
    partial: !whole,
  };
}

/** Outside a batch check a scan changes nothing, and so waits for no lock. */
export function scan(heard: Heard, scope: Scope, context: Context): Promise<Scan> {
  const { checkId } = scope;
  if (checkId === undefined) return judgeScan(context.db, heard, scope);
  return context.write(async (change) => {
    const result = await judgeScan(change.db, heard, scope, (await getOpenCheck(change.db, checkId)).batch_id);
    const mayBind = allows(context.workspace.keyring.role, 'issuer');
    if (mayBind && result.verdict === 'ok' && result.card && heard.keySet && heard.serial) {
      const { bindIfUnbound } = await import('../smart-cards/binding.ts');
      await bindIfUnbound(change, result.card, heard.serial, heard.keySet);
    }
    return recordScan(change, checkId, result, context.actor.operator);
  });
}
