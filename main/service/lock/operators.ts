import { present } from '#core/collections';
import { refuse } from '#core/failure';
import { withArticle } from '#core/lock/roles';
import { quoted } from '#core/text';
import { queryBuilder } from '#db/engines/engine';
import { recordEvents, type NewEvent } from '#db/queries/events';
import { serverLoginOf, setUpServerRoles } from '#db/server-roles';
import { saveLock } from '../runtime/backup-files.ts';
import type { Context, Handlers, Topic } from '../runtime/context.ts';
import { accessBy } from '../runtime/lock/access.ts';
import { writeKeyFile } from '../runtime/lock/lock-files.ts';
import { isSameName, makeLock, newSlot, openSlot, slotOf, type Roster, type Slot } from '../runtime/lock/lock.ts';
import { lockedAccess } from './keys.ts';

type Draft = Roster & { slots: Slot[] };

const administratorsIn = (draft: Draft): number =>
  draft.operators.filter(({ name, role }) => role === 'administrator' && slotOf(draft, name)).length;

function operatorNamed({ operators }: Draft, wanted: string): Roster['operators'][number] {
  return (
    operators.find(({ name }) => isSameName(name, wanted)) ??
    refuse(`There is no operator called ${quoted(wanted)}. Check the name, or add them.`)
  );
}

function replaceSlot(draft: Draft, name: string, slot: Slot | null): void {
  const old = slotOf(draft, name);
  draft.slots = [...draft.slots.filter((other) => other !== old), ...(slot ? [slot] : [])];
}

/** Every change to who may unlock goes through here. `edit` changes the draft, and says what to log. */
async function amendLock(context: Context, edit: (draft: Draft) => NewEvent): Promise<void> {
  const { keyring, registry } = context.workspace;
  const amended = await context.write(async ({ db, record }) => {
    await keyring.follow(registry, db);
    const { key, lock, roster, operator, slot } = lockedAccess(context);
    const draft = structuredClone({ ...roster, slots: lock.slots });
    const hadAdministrator = administratorsIn(draft) > 0;
    const event = edit(draft);
    if (hadAdministrator && administratorsIn(draft) === 0)
      refuse('That would leave no administrator who can sign in. Make somebody else one first.');
    const { slots, ...nextRoster } = draft;
    const next = makeLock(key, lock.serial + 1, slots, nextRoster);
    await saveLock(db, { key, lock: next });
    await record(event);
    // Before the commit, so that a new passphrase is never known only to the file that it must open.
    if (registry.key) writeKeyFile(registry.engine.location, [next]);
    return accessBy({ key, operator, slot: slot && (slotOf(next, operator)?.salt ?? slot) }, next);
  });
  const wasRemembered = keyring.remembers(lockedAccess(context).lock)?.slot === keyring.access?.slot;
  if (wasRemembered) keyring.remember(amended ?? lockedAccess(context), amended !== null);
  // One who has removed themselves is locked out by the next call.
  if (amended) keyring.access = amended;
}

export const operatorHandlers: Handlers<Topic<'operators'> | 'lock.whenIdle' | 'lock.serverRoles'> = {
  async 'operators.list'(_input, context) {
    const { roster, lock } = lockedAccess(context);
    return roster.operators.map(({ name, role }) => ({ name, role, hasPassphrase: slotOf(lock, name) !== undefined }));
  },

  async 'operators.add'({ name, role, passphrase }, context) {
    const slot = await newSlot(lockedAccess(context).key, name, passphrase);
    await amendLock(context, (draft) => {
      if (draft.operators.some((other) => isSameName(other.name, name)))
        refuse(`There is already an operator called ${quoted(name)}. Edit them, or choose another name.`);
      draft.operators.push({ name, role });
      replaceSlot(draft, name, slot);
      return { action: 'operator.added', summary: `Added ${withArticle(role)}`, note: name };
    });
  },

  async 'operators.edit'({ name, role, passphrase }, context) {
    if (!role && !passphrase) refuse('Give a new role or a new passphrase.');
    const slot = passphrase ? await newSlot(lockedAccess(context).key, name, passphrase) : null;
    await amendLock(context, (draft) => {
      const operator = operatorNamed(draft, name);
      operator.role = role ?? operator.role;
      if (slot) replaceSlot(draft, name, slot);
      const summary = `Made an operator ${withArticle(operator.role)}${slot ? ', with a new passphrase' : ''}`;
      return { action: 'operator.changed', summary, note: operator.name };
    });
  },

  'operators.remove': ({ name }, context) =>
    amendLock(context, (draft) => {
      const operator = operatorNamed(draft, name);
      draft.operators = draft.operators.filter((other) => other !== operator);
      replaceSlot(draft, name, null);
      return { action: 'operator.removed', summary: `Removed ${withArticle(operator.role)}`, note: operator.name };
    }),

  async 'operators.changeOwnPassphrase'({ present: given, passphrase }, context) {
    const { key, lock, operator, slot: own } = lockedAccess(context);
    if (own === null) refuse('You signed in with the recovery key. Edit an operator to give them a passphrase.');
    if (!(await openSlot(present(slotOf(lock, operator)), given)))
      refuse('That is not your present passphrase, so nothing was changed.');
    const slot = await newSlot(key, operator, passphrase);
    await amendLock(context, (draft) => {
      replaceSlot(draft, operator, slot);
      return { action: 'operator.changed', summary: 'Changed their own passphrase' };
    });
  },

  'lock.whenIdle': ({ minutes }, context) =>
    amendLock(context, (draft) => {
      draft.idleMinutes = minutes;
      return {
        action: 'lock.changed',
        summary: minutes ? `Locks after ${minutes} idle minutes` : 'Never locks when idle',
      };
    }),

  async 'lock.serverRoles'(members, { workspace, actor, emit }) {
    const { engine } = workspace.registry;
    if (engine.kind !== 'postgres')
      refuse('Only a PostgreSQL server has roles of its own. For a file, lock it and add operators.');
    await workspace.assertLive();
    const groups = await engine.transaction('write', async (query) => {
      const note = Object.entries(members)
        .flatMap(([role, logins]) => logins.map((login) => `${login}: ${role}`))
        .join(', ');
      await recordEvents(queryBuilder(query), actor, [
        { action: 'lock.serverRoles', summary: 'Set up the server’s roles', note },
      ]);
      return setUpServerRoles(query, members);
    });
    workspace.keyring.login = await serverLoginOf(engine.query);
    emit({ name: 'registry.changed', data: null });
    return groups;
  },
};
