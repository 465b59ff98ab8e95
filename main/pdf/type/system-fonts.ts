import { closeSync, fstatSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { remembered } from '#core/collections';
import { Face, fontHas, type Candidate } from './face.ts';
import { hasPlainOutlines, mayBeEmbedded, summaryOf, tablesIn, type ReadBytes } from './font-file.ts';

export type HanLanguage = 'ja' | 'ko' | 'zh-Hant' | 'zh-Hans';

export interface Wanted {
  bold: boolean;
  serif: boolean;
  language: HanLanguage;
}

interface SystemFont extends Candidate {
  name: string;
  weight: number;
  slanted: boolean;
}

// These are tested against a font's PostScript name. The four languages draw the same characters differently.
const FOR_LANGUAGE: Record<HanLanguage, RegExp> = {
  ja: /CJKjp|^Noto(Sans|Serif)JP|^YuGothic|^Meiryo|^Hiragino(?!SansGB)|^HiraKaku/,
  ko: /CJKkr|^Noto(Sans|Serif)KR|^Malgun|^AppleSDGothic/,
  'zh-Hant': /CJKtc|^Noto(Sans|Serif)TC|JhengHei|^PingFangTC|^STHeitiTC/,
  'zh-Hans': /CJKsc|^Noto(Sans|Serif)SC|YaHei|^PingFangSC|^STHeitiSC|^HiraginoSansGB/,
};
const FOR_TEXT = /^(Noto(Sans|Serif)|SegoeUI|Nirmala|Leelawadee|Ebrima|Arial|Tahoma|Kohinoor|Thonburi|Geeza)/;
const SERIF = /(?<!Sans)Serif|Mincho|Song|Times/;
/** These draw a box or a code for every character. */
const NO_REAL_LETTERS = /LastResort|Unifont|AdobeBlank/i;

function fontFolders(): string[] {
  const { WINDIR = 'C:\\Windows', LOCALAPPDATA = homedir() } = process.env;
  if (process.platform === 'win32') return [join(WINDIR, 'Fonts'), join(LOCALAPPDATA, 'Microsoft/Windows/Fonts')];
  if (process.platform === 'darwin')
    return ['/System/Library/Fonts', '/Library/Fonts', join(homedir(), 'Library/Fonts')];
  return [
    '/usr/share/fonts',
    '/usr/local/share/fonts',
    join(homedir(), '.local/share/fonts'),
    join(homedir(), '.fonts'),
  ];
}

/** A folder or font that cannot be read is passed over: a character that is then missing is reported. */
function orNone<Item>(list: () => Item[]): Item[] {
  try {
    return list();
  } catch {
    return [];
  }
}

function fontsIn(path: string): SystemFont[] {
  const file = openSync(path, 'r');
  const { size } = fstatSync(file);
  const read: ReadBytes = (offset, length) => {
    if (offset + length > size) throw new Error('the font is cut short');
    const bytes = Buffer.alloc(length);
    readSync(file, bytes, 0, length, offset);
    return bytes;
  };
  try {
    return tablesIn(read).flatMap((tables, index): SystemFont[] => {
      if (!hasPlainOutlines(tables)) return [];
      const summary = summaryOf(tables, read);
      const { postscriptName: name, 'OS/2': style } = summary;
      if (!name || !mayBeEmbedded(summary) || NO_REAL_LETTERS.test(name)) return [];
      // The character map is parsed here, where a damaged one only drops this font.
      fontHas(summary, ' ');
      let face: Face | undefined;
      const has = (character: string): boolean => fontHas(summary, character);
      const open = (): Face =>
        (face ??= new Face(
          remembered(contents, path, () => readFileSync(path)),
          index,
        ));
      return [{ name, weight: style.usWeightClass, slanted: style.fsSelection.italic, has, open }];
    });
  } finally {
    closeSync(file);
  }
}

const contents = new Map<string, Buffer>();
const orders = new Map<string, Candidate[]>();
let installed: SystemFont[] | undefined;

function installedFonts(): SystemFont[] {
  return (installed ??= fontFolders()
    .flatMap((folder) =>
      orNone(() => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name))),
    )
    .filter((path) => /\.(ttf|otf|ttc|otc)$/i.test(path))
    .sort()
    .flatMap((path) => orNone(() => fontsIn(path))));
}

function drawbacks({ name, weight, slanted }: SystemFont, { bold, serif, language }: Wanted): number {
  return (
    (slanted ? 8000 : 0) +
    (FOR_LANGUAGE[language].test(name) ? 0 : FOR_TEXT.test(name) ? 2000 : 4000) +
    (SERIF.test(name) === serif ? 0 : 1000) +
    Math.abs(weight - (bold ? 700 : 400)) +
    // Of two cuts of a family, the shorter name is the ordinary one.
    name.length / 100
  );
}

/** This computer's fonts, best first. The order depends on nothing that was set before, so every thread agrees. */
export function systemFonts(wanted: Wanted): Candidate[] {
  return remembered(orders, JSON.stringify(wanted), () =>
    installedFonts().toSorted((left, right) => drawbacks(left, wanted) - drawbacks(right, wanted)),
  );
}

/** Kana or Hangul in the text tell its language. Failing that, the computer's own does. */
export function hanLanguageOf(text: string): HanLanguage {
  if (/[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(text)) return 'ja';
  if (/\p{sc=Hangul}/u.test(text)) return 'ko';
  return (ownLanguage ??= localHanLanguage());
}

let ownLanguage: HanLanguage | undefined;

function localHanLanguage(): HanLanguage {
  const { language, script } = new Intl.Locale(new Intl.NumberFormat().resolvedOptions().locale).maximize();
  return language === 'ja' || language === 'ko' ? language : script === 'Hant' ? 'zh-Hant' : 'zh-Hans';
}
