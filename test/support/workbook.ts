import { strToU8, zipSync } from 'fflate';

const link = (id: string, kind: string) => `<Relationship Id="${id}" Type="x/${kind}" Target="/xl/${kind}.xml"/>`;

/** The least that makes an XLSX file, around the given XML. */
export function workbook(rows: string, { strings = '', styles = '', packed = false } = {}): Uint8Array {
  const parts = {
    'xl/workbook.xml':
      '<workbook><sheets><sheet name="Old" state="hidden" r:id="1"/><sheet name="A &amp; B" r:id="1"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels': `<R>${link('1', 'worksheet')}${link('2', 'sharedStrings')}${link('3', 'styles')}</R>`,
    'xl/worksheet.xml': `\ufeff<?xml version="1.0"?><worksheet><sheetData>${rows}</sheetData></worksheet>`,
    'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
    'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), {
    level: packed ? 1 : 0,
  });
}
