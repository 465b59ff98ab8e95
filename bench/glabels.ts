// The same printing jobs, for gLabels.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import type { Rectangle } from '#core/print/geometry';
import { freshPath, run, type Run } from './measure.ts';

export const hasGlabels = (): boolean => !spawnSync('glabels-3-batch', ['--help']).error;

const placed = ([x, y, width, height]: Rectangle): string =>
  `x="${x}mm" y="${y}mm" w="${width}mm" h="${height}mm" a0="1" a1="0" a2="0" a3="1" a4="0" a5="0"`;
const text = (field: number, box: Rectangle, points: number, colour = '000000'): string =>
  `<Object-text ${placed(box)} justify="Left" valign="Top" auto_shrink="False">
    <Span color="0x${colour}ff" font_family="DejaVu Sans" font_size="${points}" line_spacing="1"><Field name="${field}"/></Span>
  </Object-text>`;
const barcode = (box: Rectangle): string =>
  `<Object-barcode ${placed(box)} backend="gnu-barcode" style="Code128" text="False" checksum="True"
    color="0x000000ff" field="1" format="5"/>`;

function job(template: string, objects: string[], rows: readonly unknown[]): () => Run {
  const [list, path] = [freshPath('csv'), freshPath('glabels')];
  writeFileSync(list, `${rows.join('\n')}\n`);
  writeFileSync(
    path,
    `<?xml version="1.0"?>
    <Glabels-document xmlns="http://glabels.org/xmlns/3.0/">
      ${template}
      <Objects id="0" rotate="False">${objects.join('')}</Objects>
      <Merge type="Text/Comma" src="${list}"/>
    </Glabels-document>`,
  );
  const pdf = freshPath('pdf');
  return () => run('glabels-3-batch', ['-o', pdf, path]);
}

/** A line of text and a Code 128 barcode on Avery 5160. Sitecode's built-in layout sets a second line as well. */
export const glabelsLabels = (numbers: readonly number[]): (() => Run) =>
  job(
    `<Template brand="Avery" part="5160" size="US-Letter" description="Labels">
      <Label-rectangle id="0" width="189pt" height="72pt" round="4.5pt">
        <Layout nx="3" ny="10" x0="11.25pt" y0="36pt" dx="200.25pt" dy="72pt"/>
      </Label-rectangle>
    </Template>`,
    [text(1, [3.2, 2.1, 60, 6.4], 10), barcode([3.2, 9.9, 60, 12.7])],
    numbers,
  );

/** What `cr80-photo` shows, one card a page. */
export const glabelsBadges = (rows: [number: number, name: string, site: string, photo: string][]): (() => Run) =>
  job(
    `<Template brand="Sitecode" part="CR80" size="Other" width="85.6mm" height="53.98mm" description="Cards">
      <Label-rectangle id="0" width="85.6mm" height="53.98mm" round="3mm">
        <Layout nx="1" ny="1" x0="0mm" y0="0mm" dx="85.6mm" dy="53.98mm"/>
      </Label-rectangle>
    </Template>`,
    [
      `<Object-box ${placed([0, 0, 33, 54])} line_width="0pt" line_color="0x00000000" fill_color="0x14467aff"/>`,
      `<Object-image ${placed([4, 4.5, 25, 33.3])} field="4"/>`,
      text(3, [3.5, 40, 26, 10], 8, 'ffffff'),
      text(2, [37.5, 13.5, 44, 13], 15),
      barcode([53.5, 41.5, 30, 5.5]),
      text(1, [53.5, 47.4, 30, 3], 6.5),
    ],
    rows,
  );
