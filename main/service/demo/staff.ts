import { present } from '#core/collections';
import type { Holder } from '#core/model';
import { folded } from '#core/text';

// Everybody here is invented.
const FIRST_NAMES =
  `Ada Bram Céline Dov Esi Fenn Greta Hugo Ines Jörg Kaia Lev Mira Nuno Oona Pavel Rhea Sami Tove Udo Vera Wen
  Yusuf Zofia Amir Bea Cosmo Dana Emeka Farah Gil Hana Idris Jun Kofi Lena Mateo Nell Omar Priya Quinn
  Rafa Signe Tariq Uma Viktor Willa Xavi Yara Zeno Anouk Basil Carys Dmitri Elin Femi Gaia Henrik Isla Joss Keiko`.split(
    /\s+/,
  );
const LAST_NAMES =
  'Ashgrove Brandvold Calloway Dunmore Eskildsen Farrago Glenister Holloway Ibáñez Kettleby Lindqvist Marchetti Northcote Okonedo Pellham Quarrie Rookwood Szabados Thackery'.split(
    ' ',
  );

const POSTS = {
  office: [
    ['Finance', 'Accountant'],
    ['Sales', 'Account manager'],
    ['Support', 'Adviser'],
    ['IT', 'Engineer'],
    ['Sales', 'Sales assistant'],
    ['Facilities', 'Caretaker'],
    ['Legal', 'Paralegal'],
  ],
  depot: [
    ['Transport', 'Driver'],
    ['Warehouse', 'Picker'],
    ['Warehouse', 'Shift lead'],
  ],
  lab: [
    ['Research', 'Chemist'],
    ['Research', 'Technician'],
  ],
  store: [['Retail', 'Shop assistant']],
} as const;

/** Gives people one after another, each with a name and employee id of their own. */
export function recruiter(): (place: keyof typeof POSTS, count: number) => Holder[] {
  let hired = 0;
  return (place, count) =>
    Array.from({ length: count }, () => {
      const index = hired++;
      const name = `${FIRST_NAMES[index % FIRST_NAMES.length]} ${LAST_NAMES[(index * 7) % LAST_NAMES.length]}`;
      const [department, title] = present(POSTS[place][index % POSTS[place].length]);
      return {
        name,
        employeeId: `E${1001 + index}`,
        department,
        title,
        email: `${folded(name).replace(' ', '.')}@example.com`,
      };
    });
}
