import { fromHex, uint16Le } from '../bytes.ts';
import { reflectedCrc16 } from '../checksums.ts';
import { lineFramer, mapFrames, scanningFramer, type Framer } from '../framer.ts';

/** An API number, then a function number. */
export const CALL = {
  version: '0004',
  beep: '0407',
  initLeds: '0410',
  ledOn: '0411',
  ledOff: '0412',
  searchTag: '0500',
  setTagTypes: '0502',
} as const;

const LONGEST_MESSAGE = 280;

/** Which of these a reader speaks is fixed when it is flashed. */
export interface Dialect {
  encode(message: Buffer): Buffer;
  framer(): Framer<Buffer>;
}

export const ASCII: Dialect = {
  encode: (message) => Buffer.from(`${message.toString('hex').toUpperCase()}\r`),
  framer: () =>
    mapFrames(lineFramer(LONGEST_MESSAGE * 2), (line) => (/^([\dA-F]{2})+$/i.test(line) ? fromHex(line) : undefined)),
};

export const BINARY: Dialect = {
  encode: (message) =>
    Buffer.concat([uint16Le(message.length + 2), message, uint16Le(reflectedCrc16(message, 0xffff))]),
  framer: () =>
    scanningFramer((bytes) => {
      if (bytes.length < 2) return 'incomplete';
      const length = bytes.readUInt16LE();
      if (length < 3 || length > LONGEST_MESSAGE) return null;
      if (bytes.length < length + 2) return 'incomplete';
      const message = bytes.subarray(2, length);
      return bytes.readUInt16LE(length) === reflectedCrc16(message, 0xffff)
        ? { frame: message, length: length + 2 }
        : null;
    }, LONGEST_MESSAGE + 2),
};
