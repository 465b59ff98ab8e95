import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { binary, fromLeftJustifiedHex } from '#core/formats/frame';
import { fromHex } from '../bytes.ts';
import type { Device, DriverOptions, Sighting } from '../device.ts';
import { deviceFailure, Link } from '../link.ts';
import type { Wire } from '../wire.ts';
import {
  COMMAND,
  encodePacket,
  FROM_READER,
  NAK,
  nextSequence,
  packetFramer,
  REPLY,
  SECURITY,
  type ReceivedPacket,
} from './framing.ts';
import { DEFAULT_KEY, sameSecret, SecureChannel } from './secure-channel.ts';

const ATTEMPTS = 4;
const MOST_BUSY_REPLIES = 60;
const POLL_MS = 50;
/** A reader ends the session after 8 s without a command. */
const SESSION_IDLE_MS = 6000;
const MOST_STALE_REPLIES = 100;

// Two seconds of flashing, in green or red. One short beep, or three.
const LED = { good: fromHex('0000020505020014000000000000'), bad: fromHex('0000020202010014000000000000') };
const BUZZER = { good: fromHex('0002020101'), bad: fromHex('0002020103') };

const WRONG_KEY =
  'The reader did not accept the secure channel key. Enter the site’s key, or choose the default key if the reader is new.';

type Reply = Pick<ReceivedPacket, 'code' | 'data'>;
const isNak = (reply: Reply, ...reasons: number[]): boolean =>
  reply.code === REPLY.nak && reasons.includes(reply.data[0] ?? 0);

function sightingIn({ code, data }: Reply): Sighting[] {
  // The reader has made its own text of the card, in a layout that it does not name.
  if (code === REPLY.formattedCard) return [{ technology: 'unknown' }];
  if (code !== REPLY.card || data.length < 4) return [];
  const frame = fromLeftJustifiedHex(data.toString('hex', 4), data.readUInt16LE(2));
  // OSDP gives the Wiegand frame, whatever kind of card it came from.
  return [frame ? { technology: 'text', text: binary(frame), notation: 'binary' } : { technology: 'unknown' }];
}

/** Acts as the control panel of one reader. */
export async function openOsdp(wire: Wire, options: DriverOptions & { random?: () => Buffer }): Promise<Device> {
  const { address = 0, secure, replyMs = 500, random = () => randomBytes(8) } = options;
  const key =
    secure === 'site-key'
      ? (options.key ?? deviceFailure('Enter the site’s secure channel key: 32 hex digits.'))
      : DEFAULT_KEY;
  const link = new Link('OSDP reader', wire, packetFramer());
  let sequence = 0;
  let channel: SecureChannel | null = null;
  let lastReplyAt = 0;

  /** A retry sends the same bytes, so the reader repeats its last reply and no card is lost. */
  async function transmit(bytes: Buffer): Promise<ReceivedPacket> {
    const accept = (packet: ReceivedPacket): ReceivedPacket | undefined => {
      // A reader that has lost its place cannot echo our number. Any other misnumbered refusal is of an earlier command.
      const lostPlace = packet.sequence === 0 || isNak(packet, NAK.check, NAK.sequence, NAK.securityRequired);
      const unnumbered = packet.code === REPLY.busy || (packet.code === REPLY.nak && !packet.signed && lostPlace);
      // An RS-485 adapter echoes our own packets, which lack the reader's bit.
      return packet.address === (address | FROM_READER) && (packet.sequence === sequence || unnumbered)
        ? packet
        : undefined;
    };
    link.outOfStep = true;
    link.discardQueued();
    for (let [failed, busy] = [0, 0]; failed < ATTEMPTS && busy < MOST_BUSY_REPLIES;) {
      link.send(bytes);
      const reply = await link.wait(replyMs, accept);
      if (reply?.code === REPLY.busy) await sleep(POLL_MS, busy++);
      else if (!reply || (!reply.signed && isNak(reply, NAK.check))) failed++;
      else {
        [sequence, lastReplyAt, link.outOfStep] = [nextSequence(sequence), Date.now(), false];
        return reply;
      }
    }
    return deviceFailure(
      `No OSDP reader answers at address ${address}. Check the port, the address, the baud rate and that wires A and B are not swapped.`,
    );
  }

  const sendPlain = (code: number, data: Buffer, security?: Buffer): Promise<ReceivedPacket> =>
    transmit(encodePacket({ address, sequence, code, data, security }));

  async function handshake(): Promise<SecureChannel> {
    const keyKind = secure === 'site-key' ? 1 : 0;
    const panelRandom = random();
    sequence = 0;
    const answer = await sendPlain(COMMAND.challenge, panelRandom, Buffer.of(SECURITY.challenge, keyKind));
    if (isNak(answer, NAK.noSecureChannel, NAK.unknownCommand))
      deviceFailure('This reader has no secure channel. Turn it off in the device’s settings.');
    if (answer.code !== REPLY.clientProof || answer.data.length !== 32) deviceFailure(WRONG_KEY);
    const session = new SecureChannel(key, panelRandom, answer.data.subarray(8, 16));
    if (!sameSecret(answer.data.subarray(16), session.readerProof)) deviceFailure(WRONG_KEY);
    const verdict = await sendPlain(COMMAND.serverProof, session.panelProof, Buffer.of(SECURITY.serverProof, keyKind));
    if (verdict.code !== REPLY.firstMac || !sameSecret(verdict.data, session.firstMac)) deviceFailure(WRONG_KEY);
    return session;
  }

  async function start(): Promise<Buffer> {
    [sequence, channel] = [0, null];
    const identity = await sendPlain(COMMAND.id, Buffer.of(0));
    await sendPlain(COMMAND.capabilities, Buffer.of(0));
    if (secure) channel = await handshake();
    return identity.code === REPLY.id ? identity.data : Buffer.alloc(0);
  }

  /** Null when the session has broken. Once a key is set, nothing unsealed is believed and nothing is sent in the clear. */
  async function attempt(code: number, data: Buffer): Promise<Reply | null> {
    if (link.outOfStep || (secure && !channel) || Date.now() - lastReplyAt > SESSION_IDLE_MS) return null;
    const reply = channel
      ? await transmit(channel.seal({ address, sequence, code, data }))
      : await sendPlain(code, data);
    if (!channel && isNak(reply, NAK.securityRequired))
      deviceFailure(
        'This reader insists on a secure channel. Turn that on in the device’s settings, with the reader’s key.',
      );
    const clear = channel ? channel.open(reply) : reply.data;
    if (clear) return isNak({ code: reply.code, data: clear }, NAK.sequence) ? null : { code: reply.code, data: clear };
    // A reader may turn down a command that it lacks without sealing its answer.
    return code !== COMMAND.poll && reply.code === REPLY.nak ? reply : null;
  }

  async function ask(code: number, data: Buffer = Buffer.alloc(0)): Promise<Reply> {
    const reply = await attempt(code, data);
    if (reply) return reply;
    await start();
    return (
      (await attempt(code, data)) ??
      deviceFailure('The reader keeps dropping its session. Check the wiring, and that no other panel is on the line.')
    );
  }

  async function drain(): Promise<void> {
    for (let polls = 0; polls < MOST_STALE_REPLIES; polls++) if ((await ask(COMMAND.poll)).code === REPLY.ack) return;
  }

  const identity = await start();
  await drain();
  return {
    firmware: `${identity.length >= 12 ? [...identity.subarray(9, 12)].join('.') : 'unknown'}, ${secure ? 'secure channel' : 'no secure channel'}`,
    drain,
    async read() {
      const reply = await ask(COMMAND.poll);
      if (reply.code !== REPLY.card) await sleep(POLL_MS);
      return sightingIn(reply);
    },
    async show(good) {
      await ask(COMMAND.led, good ? LED.good : LED.bad);
      await ask(COMMAND.buzzer, good ? BUZZER.good : BUZZER.bad);
    },
  };
}
