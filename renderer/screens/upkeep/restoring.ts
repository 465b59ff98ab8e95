import { ref, shallowRef } from 'vue';
import type { Input } from '#core/contract/contract';

type Backup = Input<'backups.restore'>['backup'];

/** The shell holds the dialog, since a restore replaces the screen that asked for it. */
export const restoring = shallowRef<{ backup: Backup; what: string }>();

export const offerRestore = (backup: Backup, what: string): void => void (restoring.value = { backup, what });

/** Rises with each restore, after which every screen starts afresh. */
export const restores = ref(0);
