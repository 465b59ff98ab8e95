import { BUILT_IN_FORMATS, formatNamed } from '#core/formats/catalogue';
import { decode, encode, isValid } from '#core/formats/codec';
import { report } from './measure.ts';

const CARDS = 2 ** 24;

const onesIn = (value: number): number => (value === 0 ? 0 : 1 + onesIn(value & (value - 1)));

/** Written straight from the datasheet, sharing nothing with the codec. */
const plainFrame = (data: number): number =>
  ((onesIn(data >> 12) & 1) << 25) | (data << 1) | (~onesIn(data & 0xfff) & 1);

export function benchCodec(): void {
  const format = formatNamed(BUILT_IN_FORMATS, 'H10301');
  const started = performance.now();
  let wrong = 0;
  for (let data = 0; data < CARDS; data++) {
    const [facility, card] = [BigInt(data >> 16), BigInt(data & 0xffff)];
    const frame = encode(format, { facility, card });
    const fields = decode(format, frame);
    if (
      frame.value !== BigInt(plainFrame(data)) ||
      fields.facility !== facility ||
      fields.card !== card ||
      !isValid(format, frame)
    )
      wrong++;
  }
  report(
    'all 16,777,216 26-bit cards',
    wrong,
    'wrong',
    { atMost: 0 },
    `${((CARDS * 1000) / (performance.now() - started)).toFixed(0)} frames a second`,
  );
}
