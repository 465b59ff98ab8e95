import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { present } from '#core/collections';
import { BADGES } from '#core/print/badges';
import { boxElement } from '#core/print/elements';
import { filesInZip, picturesAmong } from '#core/print/photo-files';
import { planPhotos } from '#core/print/photo-plan';
import { encodeJpeg } from '#main/pictures/codecs';
import { pictureHeader } from '#main/pictures/header';
import { Cli } from '../support/cli.ts';
import { Desk, ENGINES } from '../support/desk.ts';
import { noise, painted, plainPng } from '../support/pictures.ts';
import { png, pngOfRows, withChunk } from '../support/png.ts';
import { canReadPdfs } from '../support/tools.ts';
import { badge, builtIn, near, studio } from './studio.ts';

const [RED, GREEN, BLUE, YELLOW] = [
  [200, 30, 30],
  [30, 160, 60],
  [30, 60, 200],
  [230, 210, 40],
] as [number[], number[], number[], number[]];
const jpegIn = (address: string | null) => Buffer.from(present(address?.split(',')[1]), 'base64');

/** As a camera writes it: which way up it was held, and something private. */
function withExif(file: Buffer, orientation: number, order: 'II' | 'MM') {
  const tiff =
    order === 'MM'
      ? `4d4d002a00000008 0001 0112 0003 00000001 000${orientation}0000 00000000`
      : `49492a0008000000 0100 1201 0300 01000000 0${orientation}000000 00000000`;
  const body = Buffer.concat([
    Buffer.from('Exif\0\0'),
    Buffer.from(tiff.replaceAll(' ', ''), 'hex'),
    Buffer.from('Taken at home'),
  ]);
  if (file[0] !== 0xff) return withChunk(file, 'eXIf', body.subarray(6));
  return Buffer.concat([file.subarray(0, 2), Buffer.of(0xff, 0xe1, 0, body.length + 2), body, file.subarray(2)]);
}

describe.runIf(canReadPdfs)('on paper', () => {
  test.each(ENGINES)('each person’s own photo is on their page, and a missing one is said (%s)', async (engine) => {
    const names = ['Ada Ash', 'Ben Birch', 'Ada Ash', 'Cy Cedar', 'Di Dale'];
    const { desk, setPhoto, print } = await studio(names, engine);
    const colours = new Map(
      [5, 1, 3, 2].map((personId, index) => [personId, present([RED, GREEN, BLUE, YELLOW][index])]),
    );
    for (const [personId, colour] of colours) await setPhoto(personId, plainPng(colour));
    await desk.mark('42:2', 'lost');
    const layout = builtIn('cr80-photo');
    expect(await desk.call('print.check', { layout, batchId: 1 })).toMatchObject({
      count: 4,
      ended: 1,
      withoutPhoto: { count: 1, first: ['4 (Cy Cedar)'] },
    });
    expect((await desk.call('audit.page', {})).map(({ action }) => action)).not.toContain('batch.printed');

    for (const [cardIds, printed] of [
      [undefined, [1, 3, 4, 5]],
      [
        [5, 2, 1],
        [5, 1],
      ],
    ] as [number[] | undefined, number[]][]) {
      const { pdf } = await print({ layout, cardIds });
      expect(pdf.pages()).toBe(printed.length);
      printed.forEach((id, index) => {
        expect(pdf.colourAt(index + 1, 6, 10)).toEqual(near(colours.get(id) ?? [232, 235, 239]));
        expect(pdf.textOn(index + 1)).toMatch(new RegExp(`${names[id - 1]}.*^${id}$`, 'ms'));
      });
    }
  });

  test('photos keep their owners on a sheet of eight', async () => {
    const { setPhoto, print } = await studio(['A', 'B', 'C']);
    for (const [index, colour] of [RED, GREEN, BLUE].entries()) await setPhoto(index + 1, plainPng(colour));
    const { pdf } = await print({ layout: { ...builtIn('cr80-photo'), stock: builtIn('cr80-a4').stock }, startAt: 7 });
    expect([pdf.colourAt(1, 30, 238), pdf.colourAt(1, 126, 238), pdf.colourAt(2, 30, 46)]).toEqual(
      [RED, GREEN, BLUE].map(near),
    );
  });

  test.each(['JPEG', 'PNG'])('a %s photo is turned as its EXIF data says, and keeps none of it', async (type) => {
    // What the EXIF standard puts at the top left and top right, for a file with red and green above blue and yellow.
    const tops = [
      [RED, GREEN],
      [GREEN, RED],
      [YELLOW, BLUE],
      [BLUE, YELLOW],
      [RED, BLUE],
      [BLUE, RED],
      [YELLOW, GREEN],
      [GREEN, YELLOW],
    ];
    const { setPhoto, photoOf, print } = await studio(tops.map(() => 'Ada'));
    const quarters = painted(96, 64, (x, y) => (y < 32 ? (x < 48 ? RED : GREEN) : x < 48 ? BLUE : YELLOW));
    const file = type === 'PNG' ? PNG.sync.write(quarters) : Buffer.from(await encodeJpeg(quarters, 90));
    for (let id = 1; id <= 8; id++) await setPhoto(id, withExif(file, id, id % 3 ? 'MM' : 'II'));
    const { pdf } = await print({
      layout: badge({ kind: 'photo', x: 0, y: 0, width: 30, height: 40, shape: 'square' }),
    });
    expect(tops.map((_, index) => [5, 25].map((x) => pdf.colourAt(index + 1, x, 5)))).toEqual(
      tops.map((pair) => pair.map(near)),
    );
    expect(jpegIn(await photoOf(6)).toString('latin1')).not.toMatch(/Exif|Taken at home/);
  });

  test('a logo or picture is see-through and upright, however its PNG says so', async () => {
    const PLTE = '000000c81e1e';
    const halves = (left: string, right: string, times: number) =>
      Buffer.from(left.repeat(times) + right.repeat(times), 'hex');
    // Each is clear on the left, and on the right red or grey.
    const files: [Buffer, number[]][] = [
      [pngOfRows([16, 16, 1, 3], halves('00', 'ff', 1), { PLTE, tRNS: '00' }), RED],
      [pngOfRows([16, 16, 2, 3], halves('00', '55', 2), { PLTE, tRNS: '00' }), RED],
      [pngOfRows([16, 16, 4, 3], halves('00', '11', 4), { PLTE, tRNS: '00' }), RED],
      [pngOfRows([16, 16, 8, 3], halves('00', '01', 8), { PLTE, tRNS: '00' }), RED],
      [pngOfRows([16, 16, 8, 2], halves('00ff00', 'c81e1e', 8), { tRNS: '000000ff0000' }), RED],
      [pngOfRows([16, 16, 8, 0], halves('10', '80', 8), { tRNS: '0010' }), [128, 128, 128]],
      [withExif(pngOfRows([16, 16, 8, 6], halves('c81e1eff', '00000000', 8)), 3, 'MM'), RED],
    ];
    const { desk, print } = await studio(['Ada']);
    const frame = { y: 0, width: 20, height: 20 };
    for (const [bytes, ink] of files) {
      await desk.call('logo.set', { file: { name: 'logo', bytes } });
      const source = await desk.call('layouts.image', { file: { name: 'picture', bytes } });
      const { pdf } = await print({
        layout: badge(
          boxElement([0, 0, 40, 20], { colour: '#1e3cc8' }),
          { kind: 'logo', x: 0, ...frame, align: 'left' },
          { kind: 'image', x: 20, ...frame, source },
        ),
      });
      const { data, width } = pdf.rendered(1, 1);
      const colours = [5, 15, 25, 35].map((x) => [...data.subarray((15 * width + x) * 4).subarray(0, 3)]);
      expect(colours).toEqual([BLUE, ink, BLUE, ink].map(near));
    }
  });

  test('a photo’s corners follow its shape', async () => {
    const { setPhoto, print } = await studio(['Ada']);
    await setPhoto(1, plainPng(RED));
    const frames = (['square', 'rounded', 'round'] as const).map(
      (shape, index) => ({ kind: 'photo', x: 1 + 28 * index, y: 1, width: 27, height: 27, shape }) as const,
    );
    const { data, width } = (await print({ layout: badge(...frames) })).pdf.rendered(1, 10);
    const isInked = (x: number, inset: number) => data[((10 + inset) * width + 10 * x + inset) * 4 + 1] !== 255;
    expect(frames.map(({ x }) => [2, 20, 60].filter((inset) => isInked(x, inset)).length)).toEqual([3, 2, 1]);
  });

  test.each(BADGES)('$id shows the logo, scans, and has a back on request', async (layout) => {
    const { desk, print } = await studio(['Maximiliane Wolfeschlegelsteinhausen-Bergerdorff']);
    await desk.call('logo.set', { file: { name: 'logo', bytes: plainPng(GREEN, 200, 40) } });
    const { pdf } = await print({ layout, sides: 'both' });
    const logo = present(layout.front.find(({ kind }) => kind === 'logo'));
    expect([pdf.pages(), pdf.barcodes(1), pdf.colourAt(1, logo.x + logo.width / 2, logo.y + logo.height / 2)]).toEqual([
      2,
      ['1'],
      near(GREEN),
    ]);
    expect(pdf.textOn(2)).toMatch(/Found this card.*Depot/s);
    expect((await print({ layout })).pdf.pages()).toBe(1);
  });
});

test('a large photo is stored print-sized', async () => {
  const { setPhoto, photoOf } = await studio(['Ada']);
  await setPhoto(1, PNG.sync.write(noise(1300, 1000), { deflateLevel: 0, filterType: 0 }));
  const stored = jpegIn(await photoOf(1));
  expect(pictureHeader(stored)).toMatchObject({ type: 'jpeg', width: 600, height: 800 });
  expect(stored.length).toBeLessThan(135_000);
});

test('a damaged, huge or unsupported photo is refused, and the old one stays', async () => {
  const { setPhoto, photoOf } = await studio(['Ada']);
  await setPhoto(1, plainPng(RED));
  const [old, jpeg] = [await photoOf(1), await encodeJpeg(noise(64, 64), 90)];
  for (const [bytes, reason] of [
    [jpeg.subarray(0, jpeg.length / 2), /damaged/],
    [plainPng(RED).subarray(0, 70), /damaged/],
    [png(64, 64, 20), /damaged/],
    [Buffer.alloc(0), /damaged/],
    [Buffer.from('GIF89a'.padEnd(99)), /a GIF file/],
    [Buffer.from('RIFF\n\0\0\0WEBPVP8 '), /a WebP file/],
    [Buffer.from('<?xml version="1.0"?>\n<svg/>'), /an SVG file/],
    [Buffer.from('Dear all'), /not a PNG or JPEG/],
    [png(8160, 6144, 1), /damaged/],
    [Buffer.from('\0\0\0\x18ftypheic'.padEnd(99)), /HEIC/],
    [Buffer.from('ffd8ffc00014080040004004', 'hex'), /CMYK/],
    [png(30_000, 30_000, 1), /30000 × 30000/],
    [Buffer.alloc(26 * 2 ** 20), /limit of 25 MB/],
    [png(8, 8), /too small/],
  ] as const)
    await expect(setPhoto(1, bytes)).rejects.toThrow(reason);
  await expect(setPhoto(2, jpeg)).rejects.toThrow(/no person 2/);
  expect(await photoOf(1)).toBe(old);
});

test('files are matched by employee id or name, and nothing is guessed', async () => {
  const { desk, setPhoto } = await studio(['Zoë O’Neil', 'Ada Ash', 'Ada Ash', 'Ben Birch', 'Cy Cedar', '王小明']);
  await setPhoto(5, plainPng(RED));
  const files = {
    'Staff/ONEIL,_Zoe.JPG': ['add', 1],
    'Ada Ash.png': ['namesakes', undefined],
    'E3 Ada Ash.png': ['add', 3],
    'E2 Ben Birch.png': ['unmatched', undefined],
    'e4.jpg': ['rivals', 4],
    'Ben Birch.jpg': ['rivals', 4],
    'Cy.Cedar.jpg': ['keep', 5],
    'Cy.jpg': ['unmatched', undefined],
    '王小明.jpg': ['add', 6],
    '_.jpg': ['unmatched', undefined],
  };
  const plan = planPhotos(await desk.call('photos.match', { names: Object.keys(files) }), false);
  expect(plan.map(({ outcome, person }) => [outcome, person?.id])).toEqual(Object.values(files));
});

test('a name is found however it is typed, but never taken for another', async () => {
  const people = [
    'रमा कुमारी',
    'ガトウ',
    'Søren Łukasz Weiß',
    'Jörg Müller',
    'Mary-Jane O’Neil',
    '山田 太郎',
    'Ann Adams',
    'Ann Ada Ms',
  ];
  const { desk } = await studio(people);
  for (const employeeId of ['00042', '7', '007']) await desk.call('people.add', { name: 'Kim', employeeId });
  const files = {
    'राम कुमार': [],
    'कुमारी रमा': [1],
    カトウ: [],
    ['ガトウ'.normalize('NFD')]: [2],
    'Soren Lukasz Weiss': [3],
    weiss_soeren_lukasz: [3],
    'Mueller, Joerg': [4],
    'E4 Jorg Muller': [4],
    'ONeil MaryJane': [5],
    MaryJaneONeil: [5],
    山田太郎: [6],
    'Anna Dams': [],
    'Ann Adams': [7],
    AnnAdams: [7, 8],
    42: [9],
    '007': [11],
    '07': [10, 11],
  };
  const matches = await desk.call('photos.match', { names: Object.keys(files).map((name) => `${name}.jpg`) });
  expect(matches.map(({ people }) => people.map(({ id }) => id))).toEqual(Object.values(files));
});

test('a ZIP’s names are read as macOS and Windows write them, without their hidden files', () => {
  const bytes = Buffer.from(
    zipSync(
      Object.fromEntries(['Zo##.jpg', 'M#ller.jpg', '__MACOSX/._a.jpg', 'Thumbs.db'].map((name) => [name, png(1, 1)])),
    ),
  ).toString('latin1');
  const zip = Buffer.from(bytes.replaceAll('Zo##', 'Zo\xc3\xab').replaceAll('M#ller', 'M\x81ller'), 'latin1');
  expect(picturesAmong(filesInZip({ name: 'a.zip', bytes: zip })).map(({ name }) => name)).toEqual([
    'Müller.jpg',
    'Zoë.jpg',
  ]);
  expect(() => filesInZip({ name: 'a.zip', bytes: zip.subarray(0, 90) })).toThrow(/a.zip is damaged/);
});

test('a person is added with their photo from the command line', async () => {
  const cli = new Cli();
  writeFileSync(join(cli.folder, 'ada.png'), plainPng(RED, 90, 90));
  const { id } = await cli.json<{ id: number }>('person add Ada --photo ada.png');
  const desk = await Desk.open('sqlite', { location: cli.registry });
  expect(pictureHeader(jpegIn(await desk.call('photos.get', { personId: id })))).toMatchObject({ width: 67 });
});

test('the command line loads a ZIP of photos, and says which badges lack one', async () => {
  const { desk } = await studio(['Ada Ash', 'Ben Birch']);
  const cli = new Cli(desk.workspace.address);
  await desk.close();
  writeFileSync(join(cli.folder, 'staff.zip'), zipSync({ 'E1.png': plainPng(RED), 'E2.png': png(64, 64, 9) }));
  expect(await cli.json('photos staff.zip')).toMatchObject({
    stored: 1,
    files: [{ person: 1, outcome: 'add' }, { outcome: 'refused' }],
  });
  const { code, stdout, stderr } = await cli.run('print 1 --layout cr80-photo --out badges.pdf');
  expect([code, stdout, stderr]).toEqual([
    0,
    expect.stringMatching(/2 badges.*CR80 card \(85.6 × 54 mm\), one-sided/),
    expect.stringContaining('1 card has no photo: 2 (Ben Birch)'),
  ]);
  expect(
    readFileSync(join(cli.folder, 'badges.pdf')).includes(jpegIn(await desk.call('photos.get', { personId: 1 }))),
  ).toBe(true);
});
