/** Reads one stored setting. Whatever is missing or makes no sense gives `fallback`, so old data never breaks. */
export type Reader<T> = (input: unknown, fallback: T) => T;

export const flag: Reader<boolean> = (input, fallback) => (typeof input === 'boolean' ? input : fallback);

export function numberIn(min: number, max: number): Reader<number> {
  return (input, fallback) => (typeof input === 'number' && input >= min && input <= max ? input : fallback);
}

export function oneOf<const T>(choices: readonly T[]): Reader<T> {
  return (input, fallback) => choices.find((choice) => choice === input) ?? fallback;
}

export function someOf<const T>(choices: readonly T[]): Reader<readonly T[]> {
  return (input, fallback) => (Array.isArray(input) ? choices.filter((choice) => input.includes(choice)) : fallback);
}

export const color: Reader<string> = (input, fallback) =>
  typeof input === 'string' && /^#[0-9a-f]{6}$/i.test(input) ? input : fallback;

export function entriesOf(input: unknown): [string, unknown][] {
  return typeof input === 'object' && input !== null && !Array.isArray(input) ? Object.entries(input) : [];
}

export function record<T extends object>(readers: { readonly [K in keyof T]: Reader<T[K]> }): Reader<T> {
  return (input, fallback) => {
    const given = new Map(entriesOf(input));
    const names = Object.keys(readers) as (keyof T & string)[];
    return Object.fromEntries(names.map((name) => [name, readers[name](given.get(name), fallback[name])])) as T;
  };
}
