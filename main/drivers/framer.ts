/** Takes bytes as they arrive and gives back whole frames. It never holds more than its limit. */
export interface Framer<Frame> {
  push(bytes: Buffer): Frame[];
  readonly buffered: number;
}

/** Looks at the start of `bytes`: a frame, the beginning of one, or neither. */
export type FrameParser<Frame> = (bytes: Buffer) => { frame: Frame; length: number } | 'incomplete' | null;

/** Junk that only looks like the start of a frame cannot stall this: a whole frame further on wins over it. */
export function scanningFramer<Frame>(parse: FrameParser<Frame>, longestFrame: number): Framer<Frame> {
  let held = Buffer.alloc(0);
  return {
    get buffered() {
      return held.length;
    },
    push(bytes) {
      const buffer = Buffer.concat([held, bytes]);
      const frames: Frame[] = [];
      let keepFrom: number | null = null;
      for (let offset = 0; offset < buffer.length; offset++) {
        const found = parse(buffer.subarray(offset));
        if (found === 'incomplete') {
          if (buffer.length - offset < longestFrame) keepFrom ??= offset;
        } else if (found) {
          frames.push(found.frame);
          offset += found.length - 1;
          keepFrom = null;
        }
      }
      held = Buffer.from(buffer.subarray(keepFrom ?? buffer.length));
      return frames;
    },
  };
}

/** Lines end in CR, LF or ETX. STX starts one, and any other unprintable byte is noise. */
export function lineFramer(longestLine = 600): Framer<string> {
  let line: string | null = '';
  return {
    get buffered() {
      return line?.length ?? 0;
    },
    push(bytes) {
      const lines: string[] = [];
      for (const byte of bytes) {
        if (byte === 0x0d || byte === 0x0a || byte === 0x03) {
          if (line?.trim()) lines.push(line.trim());
          line = '';
        } else if (byte === 0x02) line = '';
        // Noise in the middle of a number would leave its tail looking like another card.
        else if ((byte < 0x20 && byte !== 0x09) || byte > 0x7e)
          line = line === null || /^[\dA-F,:]+$/i.test(line) ? null : '';
        // The tail of an overlong line could pass for a card number, so all of it is dropped.
        else if (line !== null) line = line.length < longestLine ? line + String.fromCharCode(byte) : null;
      }
      return lines;
    },
  };
}

export function startsLike(bytes: Buffer, magic: Buffer): boolean {
  for (let index = 0; index < Math.min(bytes.length, magic.length); index++)
    if (bytes[index] !== magic[index]) return false;
  return true;
}

/** Drops the frames that `read` makes nothing of. */
export function mapFrames<From, To>(framer: Framer<From>, read: (frame: From) => To | undefined): Framer<To> {
  return {
    get buffered() {
      return framer.buffered;
    },
    push: (bytes) =>
      framer
        .push(bytes)
        .map(read)
        .filter((frame) => frame !== undefined),
  };
}
