import { canonicalDateTime, isDate } from '@metes/model';

export type DecimalMark = 'point' | 'comma';
export type DateOrder = 'dmy' | 'mdy';

const PLAIN_NUMBER = /^-?\d+$/;
const NUMBERS: Record<DecimalMark, RegExp> = {
  point: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+)(?:\.\d+)?|\.\d+)(?:e[+-]?\d{1,3})?$/i,
  comma: /^[+-]?(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?(?:e[+-]?\d{1,3})?$/i,
};

/** Full-width digits, no-break spaces and typographic signs as their ASCII forms. */
function plain(text: string): string {
  if (!/[^ -~]/.test(text)) return text.trim();
  return text
    .replace(/[\uff01-\uff5e\u00a0\u202f\u2009]/g, (sign) => sign.normalize('NFKC'))
    .replace('−', '-')
    .replaceAll('’', "'")
    .trim();
}

/** The number as programs write it, or null if `text` is none with that decimal mark. */
export function readNumber(text: string, mark: DecimalMark): string | null {
  if (text.length > 400) return null;
  if (PLAIN_NUMBER.test(text)) return text;
  const typed = plain(text);
  if (!NUMBERS[mark].test(typed)) return null;
  return mark === 'point' ? typed.replace(/[, ']/g, '') : typed.replace(/[. ']/g, '').replace(',', '.');
}

/** Digits that would not survive as a number: 007, +4930123456, 12E3. */
export function isCode(text: string): boolean {
  return /^(?:-?0\d|\+\d{5,}$|\+\d+ |\d+e\d+$)/i.test(plain(text));
}

/** What spreadsheets and statistics programs write for no value. */
export function isMissingMark(text: string): boolean {
  return /^(?:n\/?a|nan|null|none|[+-]?inf(?:inity)?|[-–—]|\\N|#[A-Z/0]+[!?]?)$/i.test(text);
}

const TRUTHS = new Map([
  ...['true', 'wahr', 'vrai', 'verdadero', 'yes', 't', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'falsch', 'faux', 'falso', 'no', 'f', 'n', '0'].map((word) => [word, false] as const),
]);

export function readTruth(text: string): boolean | undefined {
  return TRUTHS.get(text.trim().toLowerCase());
}

/** "Yes", "T" and "1" may well be text or numbers, so only a field that is known to be boolean takes them. */
export function isPlainTruth(text: string): boolean {
  return text.length > 3 && text.length < 12 && readTruth(text) !== undefined;
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})(?!\d)/;
const DAY_AND_NAME = /^(\d\d?)\.?[ -]([a-z]{3,9})\.?,?[ -](\d{4})(?!\d)/i;
const NAME_AND_DAY = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})(?!\d)/i;
const TIME = /^(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i;

/** `3/25/24` and `25-Mar-24`, as spreadsheets show dates. */
export function hasShortYear(text: string): boolean {
  return /^\d\d?([-/.])(?:\d\d?|[a-z]{3})\1\d\d(?: \d\d?:.*)?$/i.test(text);
}

function monthNamed(name: string): string {
  return String(MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1);
}

/** What was matched, then the year, month and day. */
function dateParts(text: string, order: DateOrder): string[] | undefined {
  const first = YEAR_FIRST.exec(text);
  if (first) return [first[0], first[1], first[3], first[4]];

  const last = YEAR_LAST.exec(text);
  // Where dates have dots, the day comes first.
  if (last)
    return order === 'dmy' || last[2] === '.'
      ? [last[0], last[4], last[3], last[1]]
      : [last[0], last[4], last[1], last[3]];
  const dayFirst = DAY_AND_NAME.exec(text);
  if (dayFirst) return [dayFirst[0], dayFirst[3], monthNamed(dayFirst[2]), dayFirst[1]];
  const nameFirst = NAME_AND_DAY.exec(text);
  return nameFirst ? [nameFirst[0], nameFirst[3], monthNamed(nameFirst[1]), nameFirst[2]] : undefined;
}

/** `YYYY-MM-DD`, or with a time the instant in UTC; null if it is neither.  */
export function readMoment(text: string, order: DateOrder): string | null {
  if (text.length < 8 || text.length > 50) return null;
  const typed = plain(text);
  const [matched, year, month, day] = dateParts(typed, order) ?? [];
  if (!matched) return null;
  const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  if (matched.length === typed.length) return isDate(date) ? date : null;
  const [, hour, minute, second = '00', fraction = '0', half, zone = 'Z'] =
    TIME.exec(typed.slice(matched.length)) ?? [];
  if (!hour) return null;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  return canonicalDateTime(
    `${date}T${String(hours).padStart(2, '0')}:${minute}:${second}.${fraction}${zone.replace(/UTC/i, 'Z')}`,
  );
}

const DEGREES =
  /^([NSEW]?) ?(-?\d+(?:[.,]\d+)?) ?[°º]? ?(?:(\d+(?:[.,]\d+)?) ?['′’] ?(?:(\d+(?:[.,]\d+)?) ?(?:"|″|''|”))?)? ?([NSEW]?)$/i;

/** A lone point or comma in a coordinate is its decimal mark. */
export function readCoordinate(text: string): number | undefined {
  const digits = readNumber(text, /^[^.,]*,[^.,]*$|\..*[.,]/.test(text) ? 'comma' : 'point');
  if (digits !== null) return Number(digits);
  const [found, before, ...rest] = DEGREES.exec(text) ?? [];
  if (!found) return undefined;
  const [degrees, minutes, seconds] = rest.slice(0, 3).map((part = '0') => Math.abs(Number(part.replace(',', '.'))));
  return (/[SW-]/i.test(before + rest[0] + rest[3]) ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}
