import { analyse } from "chardet";
import { isKnownHeading } from "./vocabulary.js";

/** Words beyond ASCII are looked for in this many bytes, from the first. */
const SAMPLE = 65_536;
const MAX_WORDS = 200;
/** An encoding stays in the running if it makes everyday letters of this share of the bytes beyond ASCII. */
const MIN_EVERYDAY = 0.8;

export interface Encoding {
  label: string;
  name: string;
  /** What chardet calls it. */
  detectedAs?: string;
  /** The bytes of its everyday letters and signs. */
  everyday: RegExp;
  /** Whether it differs so little from another that only a known heading can speak for it. */
  needsHeading?: boolean;
}

/** Accented letters come singly, or a few in a row within a word of plain ones. */
const LATIN =
  /(?<![\x80-\xff])(?:[\x80-\xff]|(?<=[A-Za-z])[\x80-\xff]{2,3}(?![\x80-\xff])|[\xc0-\xff]{2}(?=[A-Za-z])|\xa0[\x80-\xa5])(?![\x80-\xff])/g;
/** In the West, a sign other than a quote, a dash or a blank does not lead into a word. */
const WEST = new RegExp(
  `(?![\\x81-\\x83\\x85-\\x89\\x8d\\x8f\\x90\\x94\\x95\\xa4-\\xaa\\xac-\\xb3\\xb6-\\xbf][\\x40-\\x7b])${LATIN.source}`,
  "g",
);
/** Whole words, in capitals or in small letters after the first. */
const CYRILLIC =
  /(?<![A-Za-z\xc0-\xff])(?:[\xc0-\xdf]*[\xe0-\xff\xb8]{2,}(?:[\xc0-\xdf][\xe0-\xff\xb8]{2,})*|[\xc0-\xdf]{2,}|[\xe0-\xff])(?![A-Za-z\xc0-\xff])/g;

const WESTERN: Encoding = { label: "windows-1252", name: "Windows-1252", everyday: WEST };

/** Of two that fit equally well, the one with fewer everyday letters is the likelier, and comes first. */
const ENCODINGS: Encoding[] = [
  WESTERN,
  { label: "windows-1250", name: "Windows-1250", everyday: LATIN, needsHeading: true },
  { label: "windows-1254", name: "Windows-1254", everyday: LATIN, needsHeading: true },
  { label: "windows-1251", name: "Windows-1251", detectedAs: "windows-1251", everyday: CYRILLIC },
  { label: "shift_jis", name: "Shift JIS", detectedAs: "Shift_JIS", everyday: /[\x81-\x83\x88-\x98][\x40-\xfc]/g },
  { label: "euc-kr", name: "EUC-KR", detectedAs: "EUC-KR", everyday: /[\xa1\xa3\xb0-\xc8][\xa1-\xfe]/g },
  { label: "gb18030", name: "GBK", detectedAs: "GB18030", everyday: /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/g },
  { label: "big5", name: "Big5", detectedAs: "Big5", everyday: /[\xa1\xa2\xa4-\xc6][\x40-\x7e\xa1-\xfe]/g },
  { label: "euc-jp", name: "EUC-JP", detectedAs: "EUC-JP", everyday: /[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]/g },
];

/** The distinct cells that have a byte beyond ASCII, one character a byte. Figures would drown them. */
function wordsOf(bytes: Uint8Array): string[] {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 127) - 100);
  const text = Array.from(bytes.subarray(start, start + SAMPLE), (byte) => String.fromCharCode(byte)).join("");
  const cells = text.split(/[,;"\t\r\n]|(?<![\x80-\xff])\|/).slice(0, start + SAMPLE < bytes.length ? -1 : undefined);
  return [...new Set(cells.filter((cell) => /[\x80-\xff]/.test(cell)))].slice(0, MAX_WORDS);
}

const highBytesIn = (text: string) => text.replace(/[^\x80-\xff]/g, "").length;

/**
 * The likeliest encoding of text that is not UTF-8. A table may have only two or three words, which is too few for
 * chardet's statistics alone, so known headings count first, and chardet chooses among the encodings that fit.
 */
export function likeliestEncoding(bytes: Uint8Array): Encoding {
  const words = wordsOf(bytes).join("\n");
  const sample = Uint8Array.from(words, (letter) => letter.charCodeAt(0));
  const confidences = new Map(analyse(sample).map(({ name, confidence }) => [name as string, confidence]));
  const trials = ENCODINGS.map((encoding) => {
    const cells = new TextDecoder(encoding.label).decode(sample).split(/[\n|]/);
    return {
      encoding,
      headings: cells.filter(
        (cell) => /[^\P{L}a-z]/iu.test(cell) && !/[\ufffd\p{S}]/u.test(cell) && isKnownHeading(cell),
      ).length,
      everyday: 1 - highBytesIn(words.replace(encoding.everyday, "")) / Math.max(1, highBytesIn(words)),
      confidence: encoding === WESTERN ? 100 : (confidences.get(encoding.detectedAs ?? "") ?? 0),
    };
  });
  const fitting = trials.filter(({ everyday }) => everyday >= MIN_EVERYDAY / 2);
  const most = Math.max(0, ...fitting.map(({ headings }) => headings));
  const named = fitting.filter(({ headings, encoding }) => headings === most && (most > 0 || !encoding.needsHeading));
  const best = Math.max(...named.map(({ everyday }) => everyday));
  const close = named.filter(({ everyday }) => everyday >= best - 0.05 && (most > 0 || everyday >= MIN_EVERYDAY));
  // chardet gives 10 to any text that is merely valid.
  const [first] = close.sort((one, other) => Math.max(10, other.confidence) - Math.max(10, one.confidence));
  return first?.encoding ?? WESTERN;
}
