/** Every warning that a number may be issued twice has these words, which is how a screen knows to put it first. */
export const BEFORE_ALLOCATING = 'before you allocate';

export const isUrgent = (warning: string): boolean => warning.includes(BEFORE_ALLOCATING);

export const unreadableWarning = (folder: string): string =>
  `${folder} cannot be read, so the backups in it are not listed. Connect its disk, or check who may open it.`;
