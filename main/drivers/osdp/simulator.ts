import { randomBytes } from 'node:crypto';
import { leftJustifiedHex } from '#core/formats/frame';
import type { Antenna } from '../antenna.ts';
import { fromHex, uint16Le } from '../bytes.ts';
import type { DriverOptions } from '../device.ts';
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
  type Packet,
  type ReceivedPacket,
} from './framing.ts';
import { DEFAULT_KEY, sameSecret, SecureChannel } from './secure-channel.ts';

const IDENTITY = fromHex('0a0b0c020104030201030202');
const CAPABILITIES = fromHex('0301000404010502010801000901000a0001100200');
const MOST_QUEUED_CARDS = 32;

type Answer = Pick<Packet, 'code' | 'data' | 'security'>;
const answer = (code: number, data: Buffer = Buffer.alloc(0), security?: Buffer): Answer => ({ code, data, security });
const nak = (reason: number): Answer => answer(REPLY.nak, Buffer.of(reason));

/** With `secure` set, it gives cards only over a secure channel. */
export function simulateOsdp(
  wire: Wire,
  antenna: Antenna,
  { address = 0, secure, key = DEFAULT_KEY }: DriverOptions = {},
): void {
  const cards: Buffer[] = [];
  let last: { sequence: number; bytes: Buffer } | null = null;
  let offered: SecureChannel | null = null;
  let channel: SecureChannel | null = null;

  antenna.onCard(({ frame }) => {
    if (cards.length < MOST_QUEUED_CARDS)
      cards.push(Buffer.concat([Buffer.of(0, 1), uint16Le(frame.bits), fromHex(leftJustifiedHex(frame))]));
  });

  function obey({ code, data, security }: ReceivedPacket): Answer {
    if (code === COMMAND.id) return answer(REPLY.id, IDENTITY);
    if (code === COMMAND.capabilities) return answer(REPLY.capabilities, CAPABILITIES);
    if (code === COMMAND.challenge && data.length === 8) {
      const random = randomBytes(8);
      offered = new SecureChannel(security?.[1] ? key : DEFAULT_KEY, data, random);
      if (secure === 'site-key' && !security?.[1]) return nak(NAK.securityRequired);
      return answer(
        REPLY.clientProof,
        Buffer.concat([IDENTITY.subarray(0, 8), random, offered.readerProof]),
        Buffer.of(SECURITY.clientProof, security?.[1] ?? 0),
      );
    }
    if (code === COMMAND.serverProof) {
      if (!offered || !sameSecret(data, offered.panelProof)) return nak(NAK.securityRequired);
      channel = offered;
      return answer(REPLY.firstMac, channel.firstMac, Buffer.of(SECURITY.firstMac, 1));
    }
    if (secure && !channel) return nak(NAK.securityRequired);
    if (code === COMMAND.poll) return cards.length > 0 ? answer(REPLY.card, cards.shift()) : answer(REPLY.ack);
    return code === COMMAND.led || code === COMMAND.buzzer ? answer(REPLY.ack) : nak(NAK.unknownCommand);
  }

  function respond(packet: ReceivedPacket): Buffer {
    const envelope = { address: address | FROM_READER, sequence: packet.sequence };
    if (packet.sequence === 0) channel = null;
    else if (packet.sequence === last?.sequence) return last.bytes;
    else if (!last || packet.sequence !== nextSequence(last.sequence))
      return encodePacket({ ...envelope, ...nak(NAK.sequence) });
    const session = channel;
    if (session && !session.open(packet)) {
      channel = null;
      return encodePacket({ ...envelope, ...nak(NAK.securityRequired) });
    }
    const reply = { ...envelope, ...obey(packet) };
    last = { sequence: packet.sequence, bytes: session ? session.seal(reply) : encodePacket(reply) };
    return last.bytes;
  }

  const framer = packetFramer();
  wire.onData((bytes) => {
    for (const packet of framer.push(bytes)) if (packet.address === address) wire.write(respond(packet));
  });
}
