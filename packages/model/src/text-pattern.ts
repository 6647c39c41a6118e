/*
 * Patterns that JavaScript and PostgreSQL read alike. They spell out every form of a letter, as a database's idea of
 * case and accents varies with its locale and version.
 */
const ACCENTS = /[\u0300-\u036f]/g;
const ANY_ACCENTS = '[\u0300-\u036f]*';

/** Letters that people type plainly, though Unicode does not take them apart. */
const PLAIN: Record<string, string | undefined> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
};

/** Where the Latin, Greek and Cyrillic letters with accents are. */
const ACCENTED_BLOCKS = [
  [0xc0, 0x4ff],
  [0x1e00, 0x1fff],
];

function plainLetter(letter: string): string {
  const lower = letter.toLowerCase();
  // A letter in its own right, and not an и with an accent.
  if (lower === 'й') return lower;
  const base = lower.normalize('NFD').replace(ACCENTS, '').normalize('NFC');
  return PLAIN[base] ?? base;
}

let accentedForms: Map<string, string> | undefined;

/** All the letters that `plainLetter` turns into `plain`. */
function formsOf(plain: string): string {
  if (!accentedForms) {
    accentedForms = new Map();
    for (const [first, last] of ACCENTED_BLOCKS) {
      for (let code = first; code <= last; code++) {
        const letter = String.fromCodePoint(code);
        const base = plainLetter(letter);
        if (/\p{L}/u.test(letter)) accentedForms.set(base, (accentedForms.get(base) ?? '') + letter);
      }
    }
  }
  return accentedForms.get(plain) ?? '';
}

function anyCase(letter: string, more = ''): string {
  const cases = [letter, letter.toLowerCase(), letter.toUpperCase(), letter.toUpperCase().toLowerCase(), ...more];
  const single = [...new Set(cases)].filter((each) => [...each].length === 1);
  return single.length > 1 ? `[${single.join('')}]` : letter.replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
}

/** Matches `text` in any letter case. */
export function caseBlindPattern(text: string): string {
  return [...text].map((letter) => anyCase(letter)).join('');
}

function anyAccent(letter: string): string {
  const forms = formsOf(letter);
  const whole = anyCase(letter, forms) + (forms ? ANY_ACCENTS : '');
  const apart = letter.normalize('NFD');
  return apart === letter ? whole : `(?:${whole}|${caseBlindPattern(apart)})`;
}

/** Matches `text` in any letter case and Unicode form, with or without accents: "hopital" finds "Hôpital". */
export function accentBlindPattern(text: string): string {
  const plain = [...text.normalize('NFC')].map(plainLetter).join('');
  const pieces = (plain.match(/ss|ae|oe|./gsu) ?? []).map((piece) => {
    const letters = [...piece].map(anyAccent).join('');
    return [...piece].length > 1 ? `(?:${letters}|[${formsOf(piece)}])` : letters;
  });
  // Normalising replaces a few Chinese characters by others, and the text must still find itself.
  const isNormal = text === text.normalize('NFC') || text === text.normalize('NFD');
  if (pieces.length === 0) return caseBlindPattern(text);
  return isNormal ? pieces.join('') : `(?:${pieces.join('')}|${caseBlindPattern(text)})`;
}
