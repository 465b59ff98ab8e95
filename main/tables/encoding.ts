import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { refuse } from '#core/failure';
import { quoted } from '#core/text';

const OTHER_SCRIPTS = ['windows-1251', 'windows-1253', 'windows-1255', 'windows-1256'];
const ISO_AS_WINDOWS: Record<string, string> = { 'ISO-8859-7': 'windows-1253', 'ISO-8859-8': 'windows-1255' };

/** A guess, which the preview shows and lets the user change. chardet alone takes short files for Chinese. */
function guessCodePage(sample: Buffer): string {
  const text = sample.toString('latin1');
  const high = text.match(/[\x80-\xff]/g)?.length ?? 0;
  const words = text.match(/(?<![a-z\x80-\xff])[\x80-\xff]{3,}(?![a-z\x80-\xff])/gi) ?? [];
  // In another script whole words are high bytes. A Latin one mixes them with plain letters.
  if (words.join('').length > high * 0.85) {
    const [best, ...rest] = analyse(Buffer.from(words.join(' '), 'latin1')).map(
      ({ name }) => ISO_AS_WINDOWS[name] ?? name,
    );
    return [best, ...rest].find((name) => OTHER_SCRIPTS.includes(name ?? '')) ?? 'windows-1251';
  }
  // Inside a word these bytes are Polish or Czech letters, and in the Western page they would be symbols.
  const isCentral = /[a-z][\xb3\xb9\xbf\xbe]|[\xa3\xb3\xb9\xaf\xbf][a-z]|[\x8d\x8f\x9d]/i.test(text);
  // Excel also saves for the Macintosh and for DOS, which have their letters where Windows has symbols and capitals.
  const isOlder =
    !/[\xe2-\xff]/.test(text) && /[A-Za-z](?:[\x81\x82\x84]|[\x8a\x8e](?![A-Z]))|[A-Z]\x9f[a-z]/.test(text);
  if (!isOlder) return isCentral ? 'windows-1250' : 'windows-1252';
  const letters = (page: string): number => iconv.decode(sample, page).match(/[äöüßéèêàçñáíóúëï]/g)?.length ?? 0;
  return letters('cp850') > letters('macintosh') ? 'cp850' : 'macintosh';
}

export function detectEncoding(bytes: Buffer): string {
  const sample = bytes.subarray(0, 65536);
  const mark = sample.toString('hex', 0, 2);
  const zerosAt = (parity: number): boolean =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length > sample.length / 8;
  if (mark === 'fffe' || (mark !== 'feff' && zerosAt(1) && !zerosAt(0))) return 'utf-16le';
  if (mark === 'feff' || (zerosAt(0) && !zerosAt(1))) return 'utf-16be';
  // A line pasted in from another file does not stop the rest being UTF-8.
  if (isUtf8(bytes) || mark === 'efbb' || /[a-z]\xc3[\x80-\xbf]|\xc3[\x80-\xbf][a-z]/i.test(sample.toString('latin1')))
    return 'utf-8';
  const firstHigh = bytes.findIndex((byte) => byte > 0x7f);
  return guessCodePage(bytes.subarray(Math.max(0, firstHigh - 1), firstHigh + 65536));
}

/** For UTF-8 into which text from another file has been pasted. */
function decodeMixed(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[^\r\n]+/g, (raw) => {
    const line = Buffer.from(raw, 'latin1');
    if (isUtf8(line)) return iconv.decode(line, 'utf-8');
    const codePage = guessCodePage(line);
    return raw.replace(/[\x80-\xff]+/g, (run) => {
      const letters = Buffer.from(run, 'latin1');
      return iconv.decode(letters, isUtf8(letters) ? 'utf-8' : codePage);
    });
  });
}

export function decodeText(bytes: Buffer, encoding = detectEncoding(bytes)): string {
  if (!iconv.encodingExists(encoding))
    refuse(`The encoding ${quoted(encoding)} is not known. Try utf-8 or windows-1252.`);
  const text = encoding === 'utf-8' && !isUtf8(bytes) ? decodeMixed(bytes) : iconv.decode(bytes, encoding);
  if (text.slice(0, 4096).includes('\0'))
    refuse('This seems to be some program’s own data, not a text file or a workbook. Export the cards as CSV or XLSX.');
  return text;
}
