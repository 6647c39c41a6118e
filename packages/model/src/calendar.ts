const DATE = /^(\d{4})-(\d{2})-(\d{2})$/;
const DATE_TIME =
  /^(\d{4}-\d{2}-\d{2})(?:[T ](\d{2}):(\d{2})(?::(\d{2})(?:\.(\d{1,9}))?)?(Z|[+-]\d{2}(?::?\d{2})?)?)?$/i;

export function isDate(text: string): boolean {
  if (!DATE.test(text) || text.startsWith('0000')) return false;
  const day = new Date(`${text}T00:00:00Z`);
  return !Number.isNaN(day.getTime()) && day.toISOString().startsWith(text);
}

/** The instant in UTC, to PostgreSQL's microsecond; null if it is none. A time without a zone is taken as UTC. */
export function canonicalDateTime(text: string): string | null {
  const match = DATE_TIME.exec(text);
  if (!match || !isDate(match[1])) return null;
  const [, date, hour = '00', minute = '00', second = '00', fraction = '', zone = 'Z'] = match;
  const offset = zone.length === 1 ? 'Z' : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const instant = new Date(`${date}T${hour}:${minute}:${second}${offset}`);
  if (Number.isNaN(instant.getTime())) return null;
  const iso = instant.toISOString();
  if (!isDate(iso.slice(0, 10))) return null;
  const micros = fraction
    .padEnd(6, '0')
    .slice(0, 6)
    .replace(/(000)+$/, '');
  return `${iso.slice(0, 19)}${micros === '' ? '' : `.${micros.padEnd(micros.length > 3 ? 6 : 3, '0')}`}Z`;
}
