import { counted } from '@metes/model';

export function listed(words: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(words);
}

export function day(time: string | number): string {
  return new Date(time).toLocaleDateString(undefined, { dateStyle: 'medium' });
}

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

/** "5 minutes ago", or the date once it is over a week old. */
export function ago(time: string | number): string {
  const elapsedMs = Date.now() - new Date(time).getTime();
  if (elapsedMs > 7 * UNITS[0][1]) return day(time);
  const unit = UNITS.find(([, ms]) => elapsedMs >= ms);
  return unit ? `${counted(Math.floor(elapsedMs / unit[1]), unit[0])} ago` : 'just now';
}
