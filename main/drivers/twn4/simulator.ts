import type { Antenna } from '../antenna.ts';
import type { DriverOptions } from '../device.ts';
import type { Wire } from '../wire.ts';
import { ASCII, BINARY, CALL } from './framing.ts';
import { TAGS } from './tags.ts';

const VERSION = 'TWN4/B1.03/CCF1.57/PRS1.03/PI';
const [DONE, UNKNOWN_FUNCTION] = [0, 1];

export function simulateTwn4(
  wire: Wire,
  antenna: Antenna,
  { binary, version = VERSION }: DriverOptions & { version?: string } = {},
): void {
  function search(): number[] {
    const signal = antenna.read();
    const tag = signal && TAGS[signal.technology];
    if (!tag) return [0];
    const { id, bits } = tag.report(signal);
    return [1, tag.type, bits, id.length, ...id];
  }

  function answer(message: Buffer): Buffer {
    const call = message.toString('hex', 0, 2);
    if (call === CALL.version) return Buffer.of(DONE, version.length, ...Buffer.from(version));
    if (call === CALL.searchTag) return Buffer.of(DONE, ...search());
    return Buffer.of(Object.values<string>(CALL).includes(call) ? DONE : UNKNOWN_FUNCTION);
  }

  const dialect = binary ? BINARY : ASCII;
  const framer = dialect.framer();
  wire.onData((bytes) => framer.push(bytes).forEach((message) => wire.write(dialect.encode(answer(message)))));
}
