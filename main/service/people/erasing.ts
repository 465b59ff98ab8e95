import { unique } from '#core/collections';
import { refuse } from '#core/failure';
import { eraseFromFreeText } from '#db/queries/free-text';
import { eraseHolder } from '#db/queries/holders';
import { aliasesOf, changeNotesOf } from '#db/queries/people';
import type { Handlers } from '../runtime/context.ts';
import { formerNameIn } from './editing.ts';
import { getPerson } from './person.ts';

export const erasingHandlers: Handlers<'holders.erase'> = {
  async 'holders.erase'({ id }, context) {
    await context.write(async ({ db, record }) => {
      const person = await getPerson(db, id);
      if (!person.name) refuse('That name has already been erased.');
      for (const known of [person, ...(await aliasesOf(db, id))]) {
        const formerNames = (await changeNotesOf(db, [known.id])).map(({ note }) => formerNameIn(note));
        await eraseHolder(db, known.id);
        for (const text of unique([known.name, known.email, ...formerNames]))
          if (text) await eraseFromFreeText(db, known.id, text);
      }
      await record({ action: 'holder.erased', holderId: id, summary: `Erased the name of holder ${id}` });
    });
    await context.workspace.registry.engine.compact();
  },
};
