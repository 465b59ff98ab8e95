import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { span } from '#core/formats/format';
import { against, freshPath, medianOf, newRegistry, report, run, sitecode } from './measure.ts';

const LABELS = 3000;

/** A line of text and a Code 128 barcode on Avery 5160. Sitecode's built-in layout sets a second line as well. */
function glabelsJob(): string {
  const [list, job] = [freshPath('csv'), freshPath('glabels')];
  const unturned = 'a0="1" a1="0" a2="0" a3="1" a4="0" a5="0"';
  writeFileSync(list, `${span(1, LABELS).join('\n')}\n`);
  writeFileSync(
    job,
    `<?xml version="1.0"?>
    <Glabels-document xmlns="http://glabels.org/xmlns/3.0/">
      <Template brand="Avery" part="5160" size="US-Letter" description="Labels">
        <Label-rectangle id="0" width="189pt" height="72pt" round="4.5pt">
          <Layout nx="3" ny="10" x0="11.25pt" y0="36pt" dx="200.25pt" dy="72pt"/>
        </Label-rectangle>
      </Template>
      <Objects id="0" rotate="False">
        <Object-text x="9pt" y="6pt" w="170pt" h="18pt" justify="Left" valign="Top" auto_shrink="False" ${unturned}>
          <Span color="0x000000ff" font_family="DejaVu Sans" font_size="10" line_spacing="1"><Field name="1"/></Span>
        </Object-text>
        <Object-barcode x="9pt" y="28pt" w="170pt" h="36pt" backend="gnu-barcode" style="Code128" text="False"
          checksum="True" color="0x000000ff" field="1" format="5" ${unturned}/>
      </Objects>
      <Merge type="Text/Comma" src="${list}"/>
    </Glabels-document>`,
  );
  return job;
}

export function benchPrinting(): void {
  const registry = newRegistry();
  sitecode(registry, `batch allocate --site HQ --format H10302 --count ${LABELS}`);
  sitecode(registry, 'batch allocate --site HQ --facility 42 --count 65535');
  const printing = (batch: number): ReturnType<typeof sitecode> =>
    sitecode(registry, `print ${batch} --layout avery-5160 --out ${freshPath('pdf')}`);
  report('print, 65,535 labels', printing(2).megabytes, 'MB', { atMost: 300 });
  if (spawnSync('glabels-3-batch', ['--help']).error)
    return console.log('Install Debian’s glabels to compare the speed of printing.');
  const job = glabelsJob();
  const [ours, theirs] = [
    medianOf(5, () => printing(1)),
    medianOf(3, () => run('glabels-3-batch', ['-o', freshPath('pdf'), job])),
  ];
  report('print, 3,000 labels', theirs.ms / ours.ms, '× as fast as gLabels', { atLeast: 4 }, against(ours, theirs));
}
