/** JSON leaves Unicode's line and paragraph separators as they are, and newer versions of `readline` split at them. */
export function jsonLine(value: unknown): string {
  return `${JSON.stringify(value).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}\n`;
}
