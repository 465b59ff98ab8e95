import { refuse } from '#core/failure';
import { eraseFromFreeText } from '#db/queries/free-text';
import { eraseHolder, holdersById, searchHolders } from '#db/queries/holders';
import type { Handlers, Topic } from '../runtime/context.ts';

export const holderHandlers: Handlers<Topic<'holders'>> = {
  'holders.search': ({ text }, { db }) => searchHolders(db, text, 20),

  async 'holders.erase'({ id }, context) {
    await context.write(async ({ db, record }) => {
      const [holder] = await holdersById(db, [id]);
      if (!holder?.name) refuse('That name has already been erased.');
      await eraseHolder(db, id);
      await eraseFromFreeText(db, id, holder.name);
      await record({ action: 'holder.erased', holderId: id, summary: `Erased the name of holder ${id}` });
    });
    await context.workspace.registry.engine.compact();
  },
};
