import { keyHandlers } from './keys.ts';
import { operatorHandlers } from './operators.ts';
import { signingInHandlers } from './signing-in.ts';

export const LOCK_HANDLERS = { ...signingInHandlers, ...keyHandlers, ...operatorHandlers };
