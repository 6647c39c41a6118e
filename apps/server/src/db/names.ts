const MAX_NAME_BYTES = 63;

function truncate(name: string, bytes: number): string {
  const characters = [...name];
  while (Buffer.byteLength(characters.join('')) > bytes) characters.pop();
  return characters.join('');
}

/** `wanted`, cut to the length of an SQL name and numbered if it is taken. */
export function freeName(wanted: string, taken: ReadonlySet<string>): string {
  for (let number = 1; ; number++) {
    const suffix = number === 1 ? '' : `_${number}`;
    const name = truncate(wanted, MAX_NAME_BYTES - suffix.length) + suffix;
    if (!taken.has(name)) return name;
  }
}

/** As PostgreSQL and SQLite quote a name. */
export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A slug as a name that people can type in SQL without quotes. */
export function plainName(slug: string): string {
  return slug.replaceAll('-', '_').replace(/^\d/, '_$&');
}
