import { refuse } from '#core/failure';
import { canHavePhoto, deletePhoto, photosOf, savePhoto } from '#db/queries/photos';
import type { Db } from '#db/schema';
import type { Handlers, Topic } from '../runtime/context.ts';
import { matchPhotos } from './photo-matching.ts';

async function assertMayHavePhoto(db: Db, personId: number): Promise<void> {
  if (!(await canHavePhoto(db, personId)))
    refuse(`There is no person ${personId}, or they were erased or merged. Choose somebody from the list of people.`);
}

const pictures = (): Promise<typeof import('#main/pictures/photo')> => import('#main/pictures/photo');

export const photoHandlers: Handlers<Topic<'photos'>> = {
  async 'photos.get'({ personId }, { db }) {
    const jpeg = (await photosOf(db, [personId])).get(personId);
    return jpeg ? `data:image/jpeg;base64,${Buffer.from(jpeg).toString('base64')}` : null;
  },

  async 'photos.set'({ personId, file }, context) {
    const jpeg = await (await pictures()).printSizedPhoto(file.bytes);
    await context.write(async ({ db, record }) => {
      await assertMayHavePhoto(db, personId);
      await savePhoto(db, personId, Buffer.from(jpeg));
      await record({ action: 'photo.set', summary: 'Set a person’s photo', holderId: personId });
    });
  },

  'photos.check': async ({ file }) => void (await (await pictures()).decodePhoto(file.bytes)),

  'photos.remove': ({ personId }, context) =>
    context.write(async ({ db, record }) => {
      await assertMayHavePhoto(db, personId);
      await deletePhoto(db, personId);
      await record({ action: 'photo.removed', summary: 'Removed a person’s photo', holderId: personId });
    }),

  'photos.match': ({ names }, context) => matchPhotos(names, context),
};
