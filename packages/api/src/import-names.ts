import type { Field } from '@metes/model';

/* The page shows what an import will do, so it has to name things as the server does. */

const MAX_STEM_LENGTH = 58;

/** An id made from a name, unlike those that are `taken`. */
export function slugOf(name: string, fallback: string, taken: Iterable<string> = []): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const words = plain.replace(/[^a-z0-9_]+/g, '-').replace(/^[-_]+|-+$/g, '');
  return freeSlug(words || fallback, taken);
}

export function freeSlug(wanted: string, taken: Iterable<string>): string {
  const used = new Set(taken);
  const stem = wanted.slice(0, MAX_STEM_LENGTH);
  let slug = stem;
  for (let number = 2; used.has(slug); number++) slug = `${stem}-${number}`;
  return slug;
}

/** The field that each of a file's `names` is appended to: by name, then in any letter case, then as a Shapefile cuts it. */
export function matchFields(names: readonly string[], fields: readonly Field[], format: string): Map<string, Field> {
  const matched = new Map<string, Field>();
  const free = new Set(fields.filter(({ readOnly }) => !readOnly));
  const forms = [(name: string): string => name, (name: string): string => name.normalize().toLowerCase()];
  if (format === 'Shapefile') forms.push((name) => name.slice(0, 10).toLowerCase());
  for (const formOf of forms) {
    for (const name of names) {
      const found = !matched.has(name) && [...free].find((field) => formOf(field.name) === formOf(name));
      if (found && free.delete(found)) matched.set(name, found);
    }
  }
  return matched;
}

/** `wanted` or, if a layer has that name, `wanted (2)` and so on. */
export function freeLayerName(wanted: string, taken: Iterable<string>): string {
  const used = new Set(Array.from(taken, (name) => name.toLowerCase()));
  let name = wanted;
  for (let number = 2; used.has(name.toLowerCase()); number++) name = `${wanted} (${number})`;
  return name;
}
