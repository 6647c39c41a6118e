import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { canonicalDateTime, isDate } from './calendar.ts';

const YEAR_FIRST = /^(\d{4})([-/.])(\d{1,2})\2(\d{1,2})$/;
const YEAR_LAST = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4})$/;
const DAY_AND_CLOCK =
  /^([\d./-]+)(?:T|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(\.\d{1,6})?)?\s*([ap]m)?\s*(Z|[+-][\d:]{2,5})?$/i;

const pad = (part: number | string, length = 2): string => String(part).padStart(length, '0');
const dayOf = (year: string, month: string, day: string): string => `${year}-${pad(month)}-${pad(day)}`;

function expecting(field: string, expects: string, text: string): Refusal {
  return refuse('wrong_type.value', { field, expects, input: JSON.stringify(text.slice(0, 60)) });
}

/** Each day that the text could name. With points the day comes first; with slashes it depends on the country. */
function readings(text: string): string[] {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return [dayOf(iso[1], iso[3], iso[4])];
  const [, first, mark, second, year] = YEAR_LAST.exec(text) ?? [];
  if (!year) return [];
  return [dayOf(year, second, first), ...(mark === '.' ? [] : [dayOf(year, first, second)])];
}

/** As `YYYY-MM-DD`. Nothing is guessed: neither a century, nor which number is the month. */
export function readTypedDate(field: string, text: string): string | Refusal {
  const named = readings(text);
  if (named.length === 0) return expecting(field, 'a date like 2024-12-31', text);
  const [one, other] = new Set(named.filter(isDate));
  if (!one) return refuse('wrong_type.no_such_day', { field, input: text });
  return other ? refuse('wrong_type.ambiguous', { field, input: text, one, other }) : one;
}

/** To the second, by this machine's clock. */
function wallClock(time: Date): string {
  const day = dayOf(pad(time.getFullYear(), 4), pad(time.getMonth() + 1), pad(time.getDate()));
  return `${day} ${[time.getHours(), time.getMinutes(), time.getSeconds()].map((part) => pad(part)).join(':')}`;
}

/** The instant in UTC. A time without a zone is in this machine's. */
export function readTypedTime(field: string, text: string): string | Refusal {
  const wrong = expecting(field, 'a date and a time like 2024-12-31 14:30', text);
  const [, typedDay, hour, minute, second = '00', fraction = '', half, zone] = DAY_AND_CLOCK.exec(text) ?? [];
  if (!typedDay || (half && (Number(hour) < 1 || Number(hour) > 12))) return wrong;
  const day = readTypedDate(field, typedDay);
  if (isRefusal(day)) return day;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const clock = `${pad(hours)}:${minute}:${second}`;
  if (zone) return canonicalDateTime(`${day}T${clock}${fraction}${zone}`) ?? wrong;
  const time = new Date(`${day}T${clock}`);
  if (hours > 23 || Number.isNaN(time.getTime())) return wrong;
  if (wallClock(time) !== `${day} ${clock}`) return refuse('wrong_type.skipped_time', { field, input: text });
  return canonicalDateTime(`${time.toISOString().slice(0, 19)}${fraction}Z`) ?? wrong;
}

/** In this machine's zone, and so that it reads back as the same instant: an hour that comes twice names its offset. */
export function shownTime(instant: string): string {
  const time = new Date(instant.replace(/\.\d+/, ''));
  if (Number.isNaN(time.getTime())) return instant;
  const local = wallClock(time) + (/\.\d+/.exec(instant)?.[0] ?? '');
  const ahead = -time.getTimezoneOffset();
  const offset = `${ahead < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(ahead) / 60))}:${pad(Math.abs(ahead) % 60)}`;
  return [local, local + offset].find((text) => readTypedTime('', text) === instant) ?? instant;
}
