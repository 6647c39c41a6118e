export const TEXT_OID = 25;
export const BYTEA_OID = 17;

/** A list in PostgreSQL's binary form for arrays, which neither side has to escape or parse. */
export function binaryArray(elementOid: number, items: readonly (string | Uint8Array | null)[]): Uint8Array {
  const room = items.reduce(
    (sum, item) => sum + 4 + (typeof item === 'string' ? Buffer.byteLength(item) : (item?.length ?? 0)),
    20,
  );
  const bytes = Buffer.allocUnsafeSlow(room);
  // One dimension, which may hold nulls, with its length and its first index.
  for (const [at, value] of [1, 1, elementOid, items.length, 1].entries()) bytes.writeInt32BE(value, at * 4);
  let at = 20;
  for (const item of items) {
    if (item instanceof Uint8Array) bytes.set(item, at + 4);
    const length = typeof item === 'string' ? bytes.write(item, at + 4) : (item?.length ?? -1);
    bytes.writeInt32BE(length, at);
    at += 4 + Math.max(0, length);
  }
  return bytes;
}
