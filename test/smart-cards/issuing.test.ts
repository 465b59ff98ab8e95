import { expect, test } from 'vitest';
import { present } from '#core/collections';
import { span } from '#core/formats/format';
import { fromHex, toHex } from '#main/drivers/bytes';
import { aesKey, diversify, factoryKey } from '#main/drivers/desfire/cipher';
import { DesfireChip } from '#main/drivers/desfire/simulator';
import { plainTag } from '#main/drivers/field';
import { ENGINES } from '../support/desk.ts';
import { AID, atTheDoor, directly, doorKeyOf, FIRST_FILE, KEYS, makeKeys, sitAtReader } from './reader.ts';

const snapshot = (chip: DesfireChip) => structuredClone(chip.applications);

function chipWith(change: (chip: DesfireChip) => unknown) {
  const chip = new DesfireChip();
  change(chip);
  return chip;
}
const cardLevel = (chip: DesfireChip) => present(chip.applications.get('000000'));
const ofGeneration = (type: string, major: string) =>
  chipWith((chip) => (chip.identity.chip = `04${type}01${major}001A05`.repeat(2)));

async function withApplication(aid: string, chip = new DesfireChip()) {
  const card = directly(chip);
  await card.createApplication(aid, 0x0f, 2);
  await card.select(aid);
  await card.createFile(1, fromHex('00EEEE200000'));
  await card.authenticate(0, factoryKey('aes'));
  await card.changeKey(0, Buffer.alloc(16, 7), 1);
  chip.reset();
  return chip;
}

test.each(ENGINES)('on %s, an EV1, EV2 and EV3 each get their number under their own keys', async (engine) => {
  const { desk, press } = await sitAtReader({ engine });
  const chips = ['01', '12', '33'].map((major) => ofGeneration('01', major));
  for (const [index, chip] of chips.entries()) expect(await press(chip)).toBe(`encoded ${1000 + index}`);
  const chip = present(chips[0]);
  expect(await atTheDoor(chip)).toBe(FIRST_FILE);
  expect(
    [...chip.applications].map(([aid, { settings, keys }]) => [aid, settings, keys.map(({ bytes }) => toHex(bytes))]),
  ).toEqual([
    ['000000', 0x0b, [toHex(diversify(fromHex(KEYS.cardMaster), chip.serial))]],
    [
      AID,
      0x0b,
      [diversify(fromHex(KEYS.applicationMaster), fromHex(`${toHex(chip.serial)}563412`)), doorKeyOf(chip)].map(toHex),
    ],
  ]);
  expect(chip.applications.get(AID)?.files.get(1)).toMatchObject({ mode: 3, rights: 0x1000 });
  expect([await press(chip), await press(new DesfireChip()), await desk.problems()]).toEqual([
    'refused 1000',
    'refused',
    [],
  ]);
});

test('a card that is pulled before and after every command opens no door until it is finished', async () => {
  const { desk, field, write } = await sitAtReader({ count: 200 });
  const seen = new Set<string>();
  let point = 0;
  for (; ; point++) {
    const chip = new DesfireChip();
    field.pullAfter = point;
    const first = await write(chip);
    if (first.result === 'encoded') break;
    const [isTouched, door] = [cardLevel(chip).keys[0]?.type === 'aes', await atTheDoor(chip)];
    // Nothing is written before the number is bound.
    if (first.result === 'refused') expect([isTouched, chip.applications.size]).toEqual([false, 1]);
    else
      expect(await desk.call('serials.ofCard', { cardId: present(first.card).id })).toEqual([
        { serial: toHex(chip.serial), keyVersion: 1 },
      ]);
    seen.add(`${first.result}, ${door ? 'opens' : 'shut'}`);

    // It is pulled a second time while it is being finished.
    field.pullAfter = (point * 7) % 90;
    let last = await write(chip);
    field.pullAfter = Infinity;
    const doorBetween = await atTheDoor(chip);
    if (last.result !== 'encoded') last = await write(chip);
    expect([last.result, last.card?.card]).toEqual(['encoded', 1000n + BigInt(point)]);
    const finished = toHex(
      Buffer.from((present(last.card).frame.value << 6n).toString(16).padStart(8, '0').padEnd(32, '0'), 'hex'),
    );
    expect([door ?? finished, doorBetween ?? finished, await atTheDoor(chip)]).toEqual([finished, finished, finished]);
    expect([
      cardLevel(chip).settings,
      ...[...chip.applications.values()].flatMap(({ keys }) => keys.map(({ version }) => version)),
    ]).toEqual([0x0b, 1, 1, 1]);
  }
  expect(point).toBeGreaterThan(80);
  expect([...seen]).toEqual(['refused, shut', 'unconfirmed, shut', 'unconfirmed, opens']);
  expect((await desk.cards({ state: 'ready' })).length).toBe(point + 1);
});

test('an unfinished number waits for its own card, while others are made', async () => {
  const { desk, batch, field, press, write, scan } = await sitAtReader({ count: 2 });
  const [pulled, other] = [new DesfireChip(), new DesfireChip()];
  field.pullAfter = 60;
  expect(await press(pulled)).toBe('unconfirmed 1000');
  expect(await scan(pulled)).toMatchObject({
    verdict: 'unreadable',
    explanation: expect.stringMatching(/67:1000, unfinished/),
  });
  expect(await press(other, { pending: 'retry' })).toBe('refused');
  expect(await press(other)).toBe('encoded 1001');
  expect((await write(new DesfireChip(), { pending: 'spoil' })).message).toMatch(
    /67:1000 goes only onto the card.*If that is lost/,
  );
  expect(await desk.call('programming.status', { batchId: batch.id })).toMatchObject({
    next: { card: 1000n },
    unfinished: [{ card: 1000n }],
  });
  expect(await press(pulled)).toBe('encoded 1000');
});

test.each(ENGINES)(
  'on %s, the word spoil ends the last unfinished number, and only for another blank',
  async (engine) => {
    const { desk, batch, field, press, write } = await sitAtReader({ engine });
    const [first, second, third] = [new DesfireChip(), new DesfireChip(), new DesfireChip()];
    const pull = (chip: DesfireChip, pending?: 'spoil') => ((field.pullAfter = 60), press(chip, { pending }));
    const spoil = { pending: 'spoil' } as const;
    expect([await pull(first), await pull(second), await pull(first, 'spoil')]).toEqual([
      'unconfirmed 1000',
      'unconfirmed 1001',
      'unconfirmed 1000',
    ]);
    expect([await press(null, spoil), await press(plainTag(fromHex('1EA68671')), spoil)]).toEqual([
      'refused',
      'refused',
    ]);
    expect(await desk.states()).toEqual(['67:1000 unconfirmed', '67:1001 unconfirmed', '67:1002 allocated']);
    expect((await write(third, spoil)).message).toMatch(/^67:1000 is spoiled. 67:1002 is on the card/);
    expect((await write(first)).message).toMatch(/67:1000, unfinished and spoiled.*Retire it/);

    await pull(second);
    expect((await write(new DesfireChip(), spoil)).message).toBe(
      '67:1001 is spoiled. No number of this batch is left to write.',
    );
    expect(await desk.call('programming.status', { batchId: batch.id })).toMatchObject({ next: null, pending: null });
    expect([await desk.states(), await desk.problems()]).toEqual([
      ['67:1000 spoiled', '67:1001 spoiled', '67:1002 ready'],
      [],
    ]);
    expect((await write(new DesfireChip(third.serial))).message).toMatch(/serial number of 67:1002, but not its key/);
  },
);

test('a card that cannot be issued is refused with the reason, untouched, and spends no number', async () => {
  const { desk, write } = await sitAtReader();
  const crowded = new DesfireChip();
  for (const number of span(1, 28)) await directly(crowded).createApplication(String(number).padStart(6, '0'), 0x0f, 1);
  const cases: [DesfireChip, RegExp][] = [
    [ofGeneration('01', '00'), /first-generation.*no AES/],
    [ofGeneration('08', '30'), /DESFire Light/],
    [ofGeneration('02', '22'), /MIFARE Plus/],
    [new DesfireChip(fromHex('08A1B2C3')), /random serial/],
    [
      chipWith((chip) => (cardLevel(chip).keys[0] = { ...aesKey(Buffer.alloc(16, 9)), version: 1 })),
      /keys that are not this site’s/,
    ],
    [
      chipWith((chip) => (cardLevel(chip).keys[0] = { ...aesKey(Buffer.alloc(16, 9)), version: 0 })),
      /keys that are not this site’s/,
    ],
    [chipWith((chip) => (cardLevel(chip).settings = 0x06)), /frozen/],
    [await withApplication(AID), /keys that are not this site’s/],
    [chipWith((chip) => (chip.free = 96)), /full: it has 96 bytes free/],
    [crowded, /full: it has all 28/],
  ];
  for (const [chip, reason] of cases) {
    const before = snapshot(chip);
    expect(await write(chip, { overwrite: true })).toMatchObject({
      result: 'refused',
      message: expect.stringMatching(reason),
    });
    expect(snapshot(chip)).toEqual(before);
  }
  expect((await write(plainTag(fromHex('1EA68671')))).message).toMatch(/MIFARE Classic card, not a DESFire/);
  expect((await write(null)).message).toMatch(/no card/);
  expect(await desk.cards({ state: 'allocated' })).toHaveLength(3);
});

test('other applications are left alone, and so is a shared card’s master key if the layout says so', async () => {
  const { press } = await sitAtReader({ layout: { leavesCardKey: true } });
  const [shared, closed] = [await withApplication('F51230'), new DesfireChip()];
  for (const chip of [shared, closed]) cardLevel(chip).keys[0] = { ...aesKey(Buffer.alloc(16, 9)), version: 3 };
  cardLevel(closed).settings = 0x0b;
  const before = snapshot(shared);
  expect([await press(closed), await press(shared), await atTheDoor(shared)]).toEqual([
    'refused',
    'encoded 1000',
    FIRST_FILE,
  ]);
  expect(new Map([...snapshot(shared)].filter(([aid]) => aid !== AID))).toEqual(before);
});

test('every changeable setting reaches the card', async () => {
  const layout = {
    file: 9,
    fileSize: 100,
    readKeyNumber: 3,
    offset: 90,
    align: 'right',
    reversed: true,
    diversification: 'uid-aid-high-first',
    systemIdentifier: '4e 58 50',
  } as const;
  const { press, scan } = await sitAtReader({ layout });
  const chip = await withApplication('F51230');
  expect(await press(chip)).toBe('encoded 1000');
  const { keys, files } = present(chip.applications.get(AID));
  expect(keys[3]?.bytes).toEqual(diversify(fromHex(KEYS.read), fromHex(`${toHex(chip.serial)}1234564E5850`)));
  expect(files.get(9)).toEqual({
    mode: 3,
    rights: 0x3000,
    data: fromHex(`${'00'.repeat(90)}D1078602${'00'.repeat(6)}`),
  });
  expect(await scan(chip)).toMatchObject({ verdict: 'ok', card: { card: 1000n } });
});

test('hands-free takes each blank as it comes, and carries on after a pulled card', async () => {
  const { desk, batch, field } = await sitAtReader();
  const [first, second] = [new DesfireChip(), new DesfireChip()];
  const step = async (chip: DesfireChip | null) => {
    field.lay(chip);
    const done = await desk.call('programming.step', { batchId: batch.id });
    return 'waitingFor' in done
      ? done.waitingFor
      : `${done.result} ${done.card?.card}${done.resumes ? ', resumes' : ''}`;
  };
  expect([await step(null), await step(first), await step(first)]).toEqual(['card', 'encoded 1000', 'lift']);
  field.pullAfter = 60;
  expect([await step(second), await step(null), await step(second), await step(first)]).toEqual([
    'unconfirmed 1001, resumes',
    'card',
    'encoded 1001',
    'refused 1000',
  ]);
});

test('retiring shuts the door at any point, touches only that card, and leaves a blank for newer keys', async () => {
  const { desk, site, field, press, scan } = await sitAtReader();
  const [chip, other] = [await withApplication('F51230'), new DesfireChip()];
  await press(chip);
  await press(other);
  const retire = async () => desk.call('programming.retire', { cardId: (await desk.card('67:1000')).id });
  await expect(retire()).rejects.toThrow(/is not 67:1000/);
  field.lay(new DesfireChip(chip.serial));
  await expect(retire()).rejects.toThrow(/real card may still be about/);
  for (let point = 0; !(await desk.card('67:1000')).destroyed; point++) {
    expect([FIRST_FILE, null]).toContain(await atTheDoor(chip));
    field.lay(chip);
    field.pullAfter = point;
    await retire().catch((error: Error) => expect(error.message).toMatch(/not retired yet/));
  }
  field.pullAfter = Infinity;
  expect([
    await atTheDoor(chip),
    chip.applications.get(AID)?.files.get(1)?.data,
    chip.applications.has('F51230'),
  ]).toEqual([null, Buffer.alloc(16), true]);
  expect((await scan(chip)).explanation).toMatch(/was 67:1000, and has been retired/);

  await makeKeys(desk, site, { newVersion: true });
  expect([await press(chip), await atTheDoor(chip)]).toEqual(['encoded 1002', null]);
  expect([await scan(chip), await scan(other)]).toMatchObject([{ verdict: 'ok' }, { verdict: 'ok' }]);
  expect(await desk.call('serials.ofCard', { cardId: (await desk.card('67:1002')).id })).toMatchObject([
    { keyVersion: 2 },
  ]);
});

test('a card can be made on the spot and given', async () => {
  const { desk, site, press } = await sitAtReader({ count: 1 });
  await press(new DesfireChip());
  const { batchId } = await desk.call('cards.prepare', { siteId: site });
  expect(await press(new DesfireChip(), { batchId })).toBe('encoded 1001');
  await desk.mark('67:1001', 'issued', 'Ada');
  expect(await desk.states()).toEqual(['67:1000 ready', '67:1001 issued Ada']);
});
