import { setTimeout as sleep } from 'node:timers/promises';
import { fromHex } from '../bytes.ts';
import type { Device, DriverOptions, Sighting } from '../device.ts';
import { deviceFailure, Link } from '../link.ts';
import type { Wire } from '../wire.ts';
import { ASCII, BINARY, CALL } from './framing.ts';
import { TAGS } from './tags.ts';

const EM_AND_HID_ONLY = '0102000000000000';
const [RED, GREEN, BOTH] = ['01', '02', '03'];
// Volume, pitch, time on and time off.
const [HIGH_BEEP, LOW_BEEP] = ['50600964006400', '50f4012c016400'];
const POLL_MS = 50;

const versionIn = (reply: Buffer): string | undefined => /^TWN.*/.exec(reply.toString('latin1', 2))?.[0];

/** The fifth field, as in `TWN4/B1.03/CCF1.57/PRS1.03/PI`. A reader with no licences leaves it out. */
const licencesIn = (version: string): string => version.split('/')[4] ?? '';

function sightingIn(result: Buffer): Sighting[] {
  const [found, type, bits = 0, length] = result;
  if (!found) return [];
  const id = result.subarray(4);
  const tag = Object.values(TAGS).find((candidate) => candidate.type === type);
  return [(id.length === length && tag?.read(id, bits)) || { technology: 'unknown' }];
}

/** Reads only. No public source confirms the byte order of the TWN4's T5577 writes, and a wrong bit locks someone out. */
export async function openTwn4(wire: Wire, { binary, replyMs = 2000 }: DriverOptions): Promise<Device> {
  const dialect = binary ? BINARY : ASCII;
  const link = new Link('TWN4', wire, dialect.framer());

  /** Replies do not name their request, so the one that can be recognised is also the way back into step. */
  async function version(): Promise<string> {
    const text = await link.request(dialect.encode(fromHex(`${CALL.version}FF`)), replyMs, versionIn);
    link.outOfStep = false;
    return text;
  }

  async function ask(message: string): Promise<Buffer> {
    if (link.outOfStep) await version();
    // Getting back in step may have taken several tries, and each one is answered in the end.
    const reply = await link.request(dialect.encode(fromHex(message)), replyMs, (bytes) =>
      versionIn(bytes) ? undefined : bytes,
    );
    if (reply[0] !== 0)
      deviceFailure(
        `The TWN4 refused a request (error ${reply[0]}). Flash it with Elatec’s current Simple Protocol image.`,
      );
    return reply.subarray(1);
  }

  const firmware = await version();
  await ask(CALL.setTagTypes + EM_AND_HID_ONLY);
  let ledsReady = false;

  return {
    firmware,
    advice: licencesIn(firmware).includes('P')
      ? undefined
      : 'This TWN4 lacks licence option P, so it reads EM4100 cards but not HID Prox.',
    async read() {
      const sightings = sightingIn(await ask(CALL.searchTag + (binary ? '28' : '10')));
      await sleep(POLL_MS);
      return sightings;
    },
    async show(good) {
      if (!ledsReady) await ask(CALL.initLeds + BOTH);
      ledsReady = true;
      await ask(CALL.ledOff + BOTH);
      await ask(CALL.ledOn + (good ? GREEN : RED));
      await ask(CALL.beep + (good ? HIGH_BEEP : LOW_BEEP));
    },
  };
}
