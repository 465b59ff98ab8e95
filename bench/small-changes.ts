import { writeFileSync } from 'node:fs';
import { against, freshPath, medianOf, report, sitecode, type Run } from './measure.ts';

const SITES = { 'an exact panel rule': '', 'a loose panel rule': ' --ignores-facility --keeps-bits 24' };

function importRows(registry: string, site: string, rows: string[]): Run {
  const path = freshPath('csv');
  writeFileSync(path, `Facility,Card,Name\n${rows.join('\n')}\n`);
  return sitecode(registry, `import ${path} --site ${site} --format H10304`);
}

const holders = (first: number, count: number, prefix: string): string[] =>
  Array.from({ length: count }, (_, row) => first + row).map(
    (row) => `${1 + Math.floor(row / 500_000)},${row % 500_000},${prefix} ${row.toString(36)}`,
  );

/** A tenth of the cards have a twin at another site. */
function registryOf(cards: number, rule: string): string {
  const registry = freshPath();
  sitecode(registry, `site add HQ${rule}`);
  sitecode(registry, 'site add Annex');
  importRows(registry, 'HQ', holders(0, cards, 'Holder'));
  importRows(registry, 'Annex', holders(0, cards / 10, 'Twin'));
  return registry;
}

export function benchSmallChanges(): void {
  for (const [site, rule] of Object.entries(SITES)) {
    const registries = [registryOf(1_000_000, rule), registryOf(1000, rule)];
    let next = 510_000;
    const changes: Record<string, (registry: string) => Run> = {
      'importing 20 rows': (registry) =>
        importRows(
          registry,
          'HQ',
          Array.from({ length: 20 }, () => `1,${++next},Starter ${next}`),
        ),
      'registering a card': (registry) =>
        sitecode(registry, `card register ${++next} --site HQ --format H10304 --facility 1`),
    };
    for (const [work, change] of Object.entries(changes)) {
      const [many, few] = registries.map((registry) => medianOf(7, () => change(registry))) as [Run, Run];
      report(
        `${work} among 1,000,000 cards, with ${site}`,
        many.ms / few.ms,
        '× the time among 1,000',
        { atMost: 1.5 },
        against(many, few),
      );
    }
  }
}
