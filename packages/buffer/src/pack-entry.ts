/* Yjs loses an object's key `__proto__`. So a JSON value that has one is stored as the bytes of its text. */

import { decodeUtf8, encodeUtf8 } from 'lib0/string';
import type { EditEntry, Entry } from './entry.ts';
import { mapEdits } from './entry.ts';

function hasProtoKey(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.hasOwn(value, '__proto__') || Object.values(value).some(hasProtoKey);
}

/** The same entry if no value passes `test`. */
function mapValues(entry: Entry, test: (value: unknown) => boolean, change: (value: unknown) => unknown): Entry {
  return mapEdits(entry, (edit) => {
    if (!edit.changes.some(({ fields }) => fields.some((field) => field.some(test)))) return edit;
    const changes = edit.changes.map((each) => ({
      ...each,
      fields: each.fields.map((field) => field.map((value) => (test(value) ? change(value) : value))),
    }));
    return { ...edit, changes } as unknown as EditEntry;
  });
}

export function packEntry(entry: Entry): Entry {
  return mapValues(entry, hasProtoKey, (value) => encodeUtf8(JSON.stringify(value)));
}

const unpacked = new WeakMap<Entry, Entry>();

/** Throws if it is given something that is no entry. */
export function unpackEntry(stored: Entry): Entry {
  const entry =
    unpacked.get(stored) ??
    mapValues(
      stored,
      (value) => value instanceof Uint8Array,
      (bytes) => JSON.parse(decodeUtf8(bytes as Uint8Array)),
    );
  unpacked.set(stored, entry);
  return entry;
}
