import chardet from 'chardet';
import iconv from 'iconv-lite';

/** In the order that settles a tie. */
const CANDIDATES = [
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'shift_jis',
  'gb18030',
  'big5',
  'euc-kr',
  'euc-jp',
  'windows-1253',
  'windows-1254',
  'windows-1257',
  'windows-1255',
  'windows-1256',
  'windows-874',
  'koi8-r',
  'cp866',
  'cp850',
];

/** Below this, chardet's statistics have too little text to go on. */
const LEAST_CONFIDENCE = 30;
const WORD = /[A-Za-z\P{ASCII}]+/gu;
/** Signs that ordinary text has beside words, though not inside them. */
const OUTER_SIGNS = /^[€£§°«„“‘¿¡№±©\u00a0]|[€°²³»”“’…®™\u00a0]$|^[–—×·½]$/gu;
const INNER_SIGNS = /[’–\u00a0、。,()・]/u;
const CASED = /^(?:\p{Lu}?\p{Ll}*|[\p{Lu}ß]+|(?:[A-Z]\p{Ll}+)+)$/u;
const ALPHABET = /^(?:\p{sc=Cyrillic}+|\p{sc=Greek}+)$/u;
const UNCASED =
  /^(?:\p{sc=Hebrew}+|\p{scx=Arabic}+|\p{sc=Thai}+|[A-Z]*[가-힣]+|[A-Z]*[一-鿿ぁ-ヿ々]{2,}[A-Z]*|[一-鿿])$/u;

/** What people type to try an encoding, and no Cyrillic or Greek text is made of throughout. */
const WESTERN_LETTERS = /^[äöüßéèêàåæøñçÄÖÜÉÅÆØÑ]+$/;

function isWordLike(word: string): boolean {
  if (WESTERN_LETTERS.test(word)) return true;
  if (/^\p{sc=Latin}*$/u.test(word)) {
    return CASED.test(word) && !/\P{ASCII}{4}|^\P{ASCII}{3}$|[ªº]./u.test(word);
  }
  return ALPHABET.test(word) ? CASED.test(word) : UNCASED.test(word);
}

/** The share of the words beyond ASCII that some language could have. */
function plausibility(text: string): number {
  const words = (text.match(WORD) ?? []).filter((word) => /\P{ASCII}/u.test(word));
  const good = words.filter((word) => word.replace(OUTER_SIGNS, '').split(INNER_SIGNS).every(isWordLike));
  return good.length / Math.max(1, words.length);
}

/**
 * The code page in which `sample` reads best. Attribute values are too short for letter statistics alone, so those
 * only choose among the code pages that give well-formed words.
 */
export function guessEncoding(sample: Buffer): string {
  const scores = CANDIDATES.map((name) => plausibility(iconv.decode(sample, name)));
  const best = CANDIDATES.filter((_, at) => scores[at] >= Math.max(...scores) - 0.02);
  const likely = chardet
    .analyse(sample)
    .filter(({ confidence }) => confidence >= LEAST_CONFIDENCE)
    .map(({ name }) => name.toLowerCase().replace('iso-8859-2', 'windows-1250').replace('iso-8859-9', 'windows-1254'));
  if (best[0] === CANDIDATES[0] && sample.length < 1000) return best[0];
  return (
    likely.map((name) => name.replace(/^iso-8859-1$/, CANDIDATES[0])).find((name) => best.includes(name)) ?? best[0]
  );
}
