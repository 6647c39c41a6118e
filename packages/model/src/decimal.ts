const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const MAX_LENGTH = 1000;

/** The number written out in full, without exponent, plus sign or needless zeros; null if `text` is no number. */
export function plainDecimal(text: string): string | null {
  const match = text.length <= MAX_LENGTH ? DECIMAL.exec(text) : null;
  if (!match) return null;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = whole + fraction;
  if (digits === '') return null;
  const point = whole.length + Number(exponent);
  const padded = point < 0 ? '0'.repeat(-point) + digits : digits.padEnd(point, '0');
  const before = padded.slice(0, Math.max(point, 0)).replace(/^0+/, '') || '0';
  const after = padded.slice(Math.max(point, 0)).replace(/0+$/, '');
  const magnitude = after === '' ? before : `${before}.${after}`;
  return sign === '-' && magnitude !== '0' ? `-${magnitude}` : magnitude;
}

/** A number where that loses no digit, otherwise the digits as a string; null if `text` is no number. */
export function exactNumber(text: string): number | string | null {
  const plain = plainDecimal(text);
  if (plain === null) return null;
  const number = Number(plain);
  return String(number) === plain || plainDecimal(String(number)) === plain ? number : plain;
}
