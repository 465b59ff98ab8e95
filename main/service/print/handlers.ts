import { artworkHandlers } from './artwork.ts';
import { draftHandlers } from './drafts.ts';
import { labelHandlers } from './labels.ts';
import { layoutHandlers } from './layouts.ts';
import { paperworkHandlers } from './paperwork.ts';
import { photoHandlers } from './photos.ts';

export const PRINT_HANDLERS = {
  ...layoutHandlers,
  ...draftHandlers,
  ...artworkHandlers,
  ...photoHandlers,
  ...labelHandlers,
  ...paperworkHandlers,
};
