import { unique } from '#core/collections';
import type { KindedFinding } from '#core/conflicts/conflicts';
import { findFormat } from '#core/formats/catalogue';
import { frameKey, type Frame } from '#core/formats/frame';
import { doorFrame } from '#core/smart-cards/serials';
import { boundMembers, listSerialRules, type BoundMember } from '#db/queries/bindings';
import { conflictsOfKind, replaceConflicts } from '#db/queries/conflicts';
import type { Db } from '#db/schema';
import { loadFormats } from '../lookups/directory.ts';
import { findingsOf } from './panel-views.ts';

/** For each site whose doors read serial numbers, the frame that they make of one. */
export async function serialViews(db: Db): Promise<Map<number, (serial: string) => Frame | null>> {
  const rules = [...(await listSerialRules(db))];
  const formats = rules.length > 0 ? await loadFormats(db) : [];
  return new Map(
    rules.flatMap(([siteId, rule]) => {
      const format = findFormat(formats, rule.format);
      return format ? [[siteId, (serial: string) => doorFrame(rule, format, serial)]] : [];
    }),
  );
}

/** Cards that were enrolled with one frame are duplicates already, and a reissued card is no twin of its old self. */
const isNews = (group: BoundMember[]): boolean =>
  (['serial', 'frame'] as const).every((part) => unique(group.map((member) => member[part])).length > 1);

export async function findSerialCollisions(db: Db): Promise<KindedFinding[]> {
  const groups: BoundMember[][] = [];
  for (const [siteId, frameOf] of await serialViews(db)) {
    const alike = Map.groupBy(await boundMembers(db, siteId), ({ serial }) => {
      const frame = frameOf(serial);
      return frame ? frameKey(frame) : serial;
    });
    for (const group of alike.values())
      if (isNews(group)) groups.push([...new Map(group.map((member) => [member.id, member])).values()]);
  }
  return findingsOf(['same-serial', groups]);
}

/** After a rule has changed, or bound cards have come or gone. Gives the keys of the conflicts that are new. */
export async function reviewSerials(db: Db): Promise<string[]> {
  return replaceConflicts(db, await conflictsOfKind(db, 'same-serial'), await findSerialCollisions(db));
}
