import { chunked } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import type { StaffImport, WhoQuestion } from '#core/contract/people';
import type { Holder, Person } from '#core/model';
import { hasLeft } from '#core/people/person';
import { staffMatcher, updatedFrom, type Match } from '#core/people/staff-list';
import { counted, quantity } from '#core/text';
import type { NewEvent } from '#db/queries/events';
import { insertHolders, updateHolder } from '#db/queries/holders';
import { holdingsOf, pageOfPeople } from '#db/queries/people';
import { nextId } from '#db/queries/rows';
import type { Db } from '#db/schema';
import type { Change, Context, Handlers } from '../runtime/context.ts';
import { changeOf } from './editing.ts';
import { withCards } from './finding.ts';
import { readStaffFile, type StaffRow } from './staff-file.ts';

type Request = CheckedInput<'people.import'>;

const [MOST_SHOWN, MOST_GONE_SHOWN, MOST_CANDIDATES] = [100, 5000, 20];

interface Comparison {
  added: Holder[];
  updated: { before: Person; after: Person; event: NewEvent }[];
  unchanged: number;
  questions: WhoQuestion[];
  rejected: StaffImport['rejected'];
  gone: Person[];
}

async function everybody(db: Db, context: Context): Promise<Person[]> {
  const people: Person[] = [];
  for (
    let page: Person[];
    (page = await pageOfPeople(db, people.at(-1)?.id ?? 0, 10_000)).length > 0;
    await context.progress(0, 0)
  )
    people.push(...page);
  return people;
}

function answerTo(
  { candidates, by }: Exclude<Match, { person: Person }>,
  given: number | null | undefined,
  { namesakes }: Request,
): number | null | undefined {
  if (given === null || candidates.some(({ id }) => id === given)) return given;
  if (by !== 'name' || !namesakes) return undefined;
  return namesakes === 'another' ? null : candidates.length === 1 ? candidates[0]?.id : undefined;
}

async function compare(db: Db, rows: readonly StaffRow[], request: Request, context: Context): Promise<Comparison> {
  const people = await everybody(db, context);
  const [matchOf, answers] = [
    staffMatcher(people),
    new Map(request.answers.map(({ line, personId }) => [line, personId])),
  ];
  const found: Comparison = { added: [], updated: [], unchanged: 0, questions: [], rejected: [], gone: [] };
  const [onList, inDoubt] = [new Map<number, { line: number; person: Person }>(), new Set<number>()];
  for (const { line, holder } of rows) {
    const match = matchOf(holder);
    let before = 'person' in match ? match.person : undefined;
    if ('candidates' in match && match.candidates.length > 0) {
      const [answer, candidates] = [
        answerTo(match, answers.get(line), request),
        match.candidates.slice(0, MOST_CANDIDATES),
      ];
      found.questions.push({ line, row: holder, by: match.by, candidates, answer });
      before = match.candidates.find(({ id }) => id === answer);
      if (answer === undefined) {
        for (const { id } of candidates) inDoubt.add(id);
        continue;
      }
    }
    const claim = before && onList.get(before.id);
    if (!before) found.added.push(holder);
    else if (claim)
      found.rejected.push({
        line,
        reason: `Line ${claim.line} is already taken for ${before.name}. One of the two is somebody else.`,
      });
    else {
      const after = updatedFrom(before, holder);
      const event = changeOf(before, after);
      onList.set(before.id, { line, person: after });
      if (event) found.updated.push({ before, after, event });
      else found.unchanged++;
    }
  }
  const holding = new Set((await holdingsOf(db)).map(({ holderId }) => holderId));
  found.gone = people.flatMap((person) => {
    const listed = onList.get(person.id)?.person;
    return holding.has(person.id) && (listed ? hasLeft(listed) : !inDoubt.has(person.id)) ? (listed ?? person) : [];
  });
  return found;
}

async function save(
  { db, record }: Change,
  { added, updated }: Comparison,
  { file }: Request,
  context: Context,
): Promise<void> {
  const firstId = await nextId(db, 'holder');
  await insertHolders(
    db,
    added.map((holder, index) => ({ ...holder, id: firstId + index })),
  );
  for (const chunk of chunked(updated, 2000)) {
    for (const { after } of chunk) await updateHolder(db, after);
    await record(...chunk.map(({ event }) => event));
    await context.progress(0, 0);
  }
  await record({
    action: 'people.imported',
    summary: `Imported a list of people: ${counted(added.length, 'new person', 'new people')}, ${quantity(updated.length)} updated`,
    note: file.name,
  });
}

export const importingHandlers: Handlers<'people.import'> = {
  async 'people.import'(request, context) {
    const { rows, ...reading } = await readStaffFile(request, context);
    async function run(db: Db, change?: Change): Promise<StaffImport> {
      const found = await compare(db, reading.problem ? [] : rows, request, context);
      const open = found.questions.filter(({ answer }) => answer === undefined);
      const rejected = [...reading.rejected, ...found.rejected].sort((left, right) => left.line - right.line);
      const saved = change !== undefined && open.length === 0 && (rejected.length === 0 || request.skipRejected);
      if (saved && found.added.length + found.updated.length > 0) await save(change, found, request, context);
      // A file that could not be read would make everybody look gone.
      const gone = reading.problem ? [] : found.gone.sort((left, right) => left.name.localeCompare(right.name));
      return {
        ...reading,
        saved,
        added: found.added.length,
        updated: found.updated.length,
        unchanged: found.unchanged,
        renamed: found.updated
          .filter(({ before, after }) => before.name !== after.name)
          .slice(0, MOST_SHOWN)
          .map(({ before, after }) => ({ from: before.name, to: after.name })),
        questions: (found.questions.length > MOST_SHOWN ? open : found.questions).slice(0, MOST_SHOWN),
        openQuestions: open.length,
        rejected: rejected.slice(0, MOST_SHOWN),
        rejectedCount: rejected.length,
        gone: await withCards(db, gone.slice(0, MOST_GONE_SHOWN)),
        goneCount: gone.length,
      };
    }
    return request.dryRun || reading.problem
      ? context.workspace.registry.snapshot(run)
      : context.write((change) => run(change.db, change));
  },
};
