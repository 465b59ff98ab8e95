import { z } from 'zod';
import { call, file, id, job } from './call.ts';

export const MOST_PHOTO_FILES = 20_000;

export interface PhotoCandidate {
  id: number;
  name: string;
  employeeId: string;
  department: string;
  hasPhoto: boolean;
}

/** Who a file's name could mean. With several people, only the user can tell. */
export interface PhotoMatch {
  by: 'employee id' | 'name' | null;
  people: PhotoCandidate[];
}

export const photoCalls = {
  /** A JPEG, as a data address. */
  'photos.get': call('verifier', { personId: id }).returns<string | null>(),
  /** Takes any JPEG or PNG, and keeps an upright, print-sized copy with none of its metadata. */
  'photos.set': job('issuer', { personId: id, file }).returns<void>(),
  /** Refuses a file that `photos.set` would refuse, and changes nothing. */
  'photos.check': job('issuer', { file }).returns<void>(),
  'photos.remove': call('issuer', { personId: id }).returns<void>(),
  /** One answer for each file name, in order. */
  'photos.match': job('issuer', { names: z.array(z.string().max(1000)).max(MOST_PHOTO_FILES) }).returns<PhotoMatch[]>(),
};
