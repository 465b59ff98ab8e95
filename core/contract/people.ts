import type { Holder } from '../model.ts';
import { call, id, job, words } from './call.ts';

export const peopleCalls = {
  'holders.search': call({ text: words(200) }).returns<(Holder & { id: number })[]>(),
  'holders.erase': job({ id }).returns<void>(),
};
