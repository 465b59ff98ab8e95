import type { Person } from '../model.ts';
import { today } from '../text.ts';

export const NOBODY: Omit<Person, 'id'> = {
  name: '',
  employeeId: '',
  department: '',
  title: '',
  email: '',
  leavesOn: '',
};

export const hasLeft = ({ leavesOn }: Pick<Person, 'leavesOn'>): boolean => leavesOn !== '' && leavesOn <= today();

/** What tells namesakes apart. */
export const detailsOf = (person: Person): string =>
  [person.employeeId, person.department, hasLeft(person) && `left ${person.leavesOn}`].filter(Boolean).join(' · ');

export const DETAIL_NAMES = {
  name: 'name',
  employeeId: 'employee id',
  department: 'department',
  title: 'title',
  email: 'e-mail',
  leavesOn: 'leaving date',
} as const;
export type Detail = keyof typeof DETAIL_NAMES;
export const DETAILS = Object.keys(DETAIL_NAMES) as Detail[];
