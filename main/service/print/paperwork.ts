import { bandOf, makersLabel, signalOf, TECHNOLOGY_NAMES } from '#core/technologies/signal';
import { PAPERWORK, type Paperwork } from '#core/contract/print';
import { refuse } from '#core/failure';
import { formatLabel } from '#core/formats/catalogue';
import { FIELD_LABELS, extraFieldsOf } from '#core/formats/format';
import { labelOf } from '#core/notations/reading';
import { barcodeElement, textElement } from '#core/print/elements';
import type { PrintLayout } from '#core/print/layout';
import { stockSchema } from '#core/print/stock';
import { rangeText, runsOf } from '#core/ranges';
import { printedOrOwn, type Batch, type Card } from '#core/model';
import { isDead } from '#core/cards/states';
import { VERDICT_TITLES } from '#core/desk/verdict';
import type { Report, ReportTable, Sink } from '#core/report';
import { capitalised, counted, localTime, quantity, today } from '#core/text';
import { scansOfBatch, type ScanRow } from '#db/queries/box-checks';
import { pagesOfCards } from '#db/queries/cards';
import { getActiveBatch, loadDirectory, type Directory } from '../lookups/directory.ts';
import type { Context, Handlers } from '../runtime/context.ts';
import { deliverReport } from '../runtime/deliver-report.ts';
import { LabelRun } from './label-run.ts';
import { recordPdf } from './record.ts';

interface Papers {
  batch: Batch;
  cards: Card[];
  scans: ScanRow[];
  directory: Directory;
}
type Body = Pick<Report, 'facts' | 'tables' | 'signatures'>;

const MOST_LISTED_CARDS = 100_000;

const printedSpan = (cards: Card[]): string =>
  [...new Set([cards[0], cards.at(-1)].map((card) => (card ? printedOrOwn(card) : '')))].join('–');
const optional = (label: string, value: string): Report['facts'] => (value ? [[label, value]] : []);

function encodingFacts({ batch, cards, directory }: Papers): Report['facts'] {
  if (batch.codeId === null) return [['Quantity', quantity(batch.count)]];
  const code = directory.code(batch.codeId);
  const format = directory.format(code.format);
  const unbroken = !batch.random && runsOf(cards.map((card) => card.card)).length === 1;
  const numbering = {
    none: 'None',
    matching: 'Matching the encoded numbers',
    sequence: `Its own sequence, ${printedSpan(cards)}${unbroken ? '' : ', paired as in the cross-reference list'}`,
  };
  const firstCard = cards[0] && makersLabel(signalOf(batch.technology, cards[0].frame));
  return [
    ['Technology', `${TECHNOLOGY_NAMES[batch.technology]}, ${bandOf(batch.technology)}`],
    ...optional('First card', firstCard ?? ''),
    ['Format', `${formatLabel(format)}: ${format.name}`],
    ['Facility code', String(code.facility ?? 'None in this format')],
    ...extraFieldsOf(format).map((name): [string, string] => [
      capitalised(FIELD_LABELS[name]),
      String(code.extra[name] ?? 0n),
    ]),
    [
      'Encoded numbers',
      unbroken ? rangeText(batch) : `${batch.random ? 'Random' : 'Not consecutive'}: only those in the list below`,
    ],
    ['Quantity', quantity(batch.count)],
    ['Printed numbering', numbering[batch.numbering]],
  ];
}

const supplierFacts = ({ supplier, orderNumber }: Batch): Report['facts'] => [
  ...optional('Supplier', supplier),
  ...optional('Order number', orderNumber),
];

function orderSheet(papers: Papers): Body {
  const { batch, cards } = papers;
  if (!batch.supplier) refuse('This batch has not been ordered. Enter its supplier first.');
  const listed = batch.random || BigInt(batch.count) !== batch.last - batch.first + 1n;
  const list: ReportTable = {
    heading: 'Cross-reference list',
    columns: [
      ['Printed number', 1],
      ['Encoded number', 3],
    ],
    rows: cards.map((card) => [card.printed ?? '', String(card.card)]),
  };
  return {
    facts: [...supplierFacts(batch), ...encodingFacts(papers)],
    tables: listed ? [list] : [],
    signatures: ['Authorised by', 'Date'],
  };
}

function manifest(papers: Papers): Body {
  const rows = papers.cards.map((card) => [card.printed ?? '', labelOf(card), card.state, card.holder ?? '']);
  return {
    facts: [...supplierFacts(papers.batch), ...encodingFacts(papers)],
    tables: [
      {
        heading: 'Cross-reference list',
        columns: [
          ['Printed', 2],
          ['Encoded', 3],
          ['State', 2],
          ['Holder', 5],
        ],
        rows,
      },
    ],
  };
}

/** It lies on a counter for anyone to read, so it leaves the facility code out. */
function signOutSheet({ cards }: Papers): Body {
  const rows = cards.filter((card) => !isDead(card.state)).map((card) => [printedOrOwn(card), card.holder ?? '']);
  return {
    facts: [],
    tables: [
      {
        heading: counted(rows.length, 'card'),
        columns: [
          ['Card', 2],
          ['Name', 5],
          ['Signature', 5],
          ['Date', 2],
        ],
        rows,
        roomy: true,
      },
    ],
  };
}

function verificationReport({ batch, cards, scans }: Papers): Body {
  const seen = new Set(scans.filter((scan) => scan.verdict === 'ok').map((scan) => scan.card_id));
  const missing = cards.filter((card) => !isDead(card.state) && !seen.has(card.id));
  const received = { all: 'By scanning every card', sample: 'By scanning a sample' };
  const rows = scans.map((scan) => [
    localTime(scan.at),
    scan.operator,
    scan.input,
    VERDICT_TITLES[scan.verdict] + (scan.partial ? ', parity not checked' : ''),
  ]);
  return {
    facts: [
      ...supplierFacts(batch),
      ...optional('Received', batch.received ? received[batch.received] : ''),
      ['Cards seen', quantity(seen.size)],
      ['Not seen', quantity(missing.length)],
    ],
    tables: [
      {
        heading: 'Not seen',
        columns: [['Card numbers', 1]],
        rows: runsOf(missing.map((card) => card.card)).map((run) => [rangeText(run)]),
      },
      {
        heading: 'Scans',
        columns: [
          ['When', 3],
          ['Operator', 3],
          ['Card', 4],
          ['Verdict', 3],
        ],
        rows,
      },
    ],
    signatures: ['Checked by', 'Date'],
  };
}

const REPORTS: Record<Exclude<Paperwork, 'box-label'>, (papers: Papers) => Body> = {
  order: orderSheet,
  manifest,
  'sign-out': signOutSheet,
  verification: verificationReport,
};

function boxLabel({ batch, cards }: Papers): PrintLayout {
  const size = [101.6, 50.8];
  const literal = (text: string): string => text.replace(/[{}]/g, '');
  return {
    id: 'box-label',
    name: `Box label of batch ${batch.id}`,
    stock: stockSchema.parse({
      id: 'box',
      name: 'Box label',
      page: size,
      label: size,
      origin: [0, 0],
      pitch: [0, 0],
      grid: [1, 1],
      radius: 0,
    }),
    back: [],
    front: [
      textElement('{site}', [5, 4, 91.6, 8], { bold: true }),
      textElement(
        literal(
          `${counted(batch.count, 'card')}${batch.random && batch.numbering !== 'sequence' ? '' : `, ${printedSpan(cards)}`}`,
        ),
        [5, 13, 91.6, 7],
      ),
      textElement(
        literal([batch.format, batch.supplier, batch.orderNumber].filter(Boolean).join(' · ')),
        [5, 21.5, 91.6, 4.5],
      ),
      { kind: 'line', x: 5, y: 29, width: 91.6, height: 0, colour: '#000000', thickness: 0.25 },
      textElement('Batch {batch}', [5, 33, 38, 7], { bold: true }),
      textElement('{date}', [5, 41, 38, 4.5]),
      { ...barcodeElement([46, 33, 50.6, 13]), text: '#{batch}' },
    ],
  };
}

async function writeBoxLabel(papers: Papers, context: Context, sink: Sink): Promise<void> {
  const subjects = papers.cards
    .slice(0, 1)
    .map((card) => ({ card, date: today(), format: papers.directory.format(card.format) }));
  return (await LabelRun.open(context, boxLabel(papers))).write([subjects], { startAt: 1, total: 0 }, sink);
}

export const paperworkHandlers: Handlers<'print.paperwork'> = {
  async 'print.paperwork'({ batchId, kind }, context) {
    const { db } = context;
    const batch = await getActiveBatch(db, batchId);
    if (batch.count > MOST_LISTED_CARDS)
      refuse(`Paperwork lists up to ${quantity(MOST_LISTED_CARDS)} cards. Export this batch as a spreadsheet instead.`);
    const papers: Papers = {
      batch,
      cards: [],
      scans: await scansOfBatch(db, batchId),
      directory: await loadDirectory(db),
    };
    for await (const page of pagesOfCards(db, { batch })) papers.cards.push(...page);

    const name = `batch-${batchId}-${kind}.pdf`;
    const subtitle = [batch.site, batch.name, `made by ${context.actor.operator} on ${today()}`]
      .filter(Boolean)
      .join(' · ');
    const title = `${PAPERWORK[kind]}, batch ${batchId}`;
    const file = await (kind === 'box-label'
      ? context.deliver(name, (sink) => writeBoxLabel(papers, context, sink))
      : deliverReport(context, name, { title, subtitle, ...REPORTS[kind](papers) }));
    await recordPdf(context, [{ batchId, contents: `the ${PAPERWORK[kind].toLowerCase()}` }]);
    return file;
  },
};
