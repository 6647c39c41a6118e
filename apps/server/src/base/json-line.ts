/** JSON leaves Unicode's line and paragraph separators as they are, and newer versions of `readline` split at them. */
export function escapeSeparators(json: string): string {
  return json.replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
}

export function jsonLine(value: unknown): string {
  return `${escapeSeparators(JSON.stringify(value))}\n`;
}
