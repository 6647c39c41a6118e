/*
 * Lays one person's change of settings over what is stored, given what they saw. Ana sets a style's labels while Ben
 * has it open and picks a fill: each changed another key, so both stand. Had both picked a fill, that is a conflict.
 */
import { equalValues, type Value } from './value.ts';

/** Undefined is a setting that is not set. */
export interface Three<T> {
  readonly base: T;
  readonly theirs: T;
  readonly mine: T;
}

/** What is not set is null. */
export interface SettingConflict extends Three<Value> {
  /** Like `style.symbol.fill`. */
  readonly path: string;
}

/** The answer to a conflict. It holds only while the stored value is still `theirs`. */
export interface SettingChoice {
  readonly path: string;
  readonly theirs: Value;
  readonly keep: 'mine' | 'theirs';
}

type Settings = Readonly<Record<string, unknown>>;
type Merger = (three: Three<unknown>, path: string) => unknown;

/** As JSON has it, so without members that are undefined. */
function plain(setting: unknown): Value {
  return JSON.parse(JSON.stringify(setting ?? null));
}

export function sameSetting(a: unknown, b: unknown): boolean {
  return a === b || equalValues(plain(a), plain(b));
}

export function mapThree<T, U>({ base, theirs, mine }: Three<T>, change: (each: T) => U): Three<U> {
  return { base: change(base), theirs: change(theirs), mine: change(mine) };
}

function isGroup(setting: unknown): setting is Settings {
  return typeof setting === 'object' && setting !== null && !Array.isArray(setting);
}

export class SettingsMerge {
  /** Those that no choice answers. The result has `mine` there. */
  readonly conflicts: SettingConflict[] = [];
  readonly #choices: readonly SettingChoice[];

  constructor(choices: readonly SettingChoice[] = []) {
    this.#choices = choices;
  }

  /** For a value whose parts mean nothing apart. */
  whole<T>(three: Three<T>, path: string): T {
    const { base, theirs, mine } = three;
    if (sameSetting(mine, base)) return theirs;
    if (sameSetting(theirs, base) || sameSetting(theirs, mine)) return mine;
    const choice = this.#choices.find((each) => each.path === path && sameSetting(each.theirs, theirs));
    if (!choice) this.conflicts.push({ path, ...mapThree(three, plain) });
    return three[choice?.keep ?? 'mine'];
  }

  /** Key by key, all the way down. `special` merges the keys that it names. */
  keys<T>(three: Three<T>, path: string, special: Readonly<Record<string, Merger>> = {}): T {
    const { theirs, mine } = three;
    const base = three.base ?? {};
    if (!isGroup(base) || !isGroup(theirs) || !isGroup(mine)) return this.whole(three, path);
    const merged = [...new Set([theirs, mine].flatMap(Object.keys))].map((key) => {
      const own = mapThree<Settings, unknown>({ base, theirs, mine }, (each) =>
        Object.hasOwn(each, key) ? each[key] : undefined,
      );
      const below = path ? `${path}.${key}` : key;
      return [key, Object.hasOwn(special, key) ? special[key](own, below) : this.keys(own, below)];
    });
    return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
  }

  /** Like `keys`, for settings that people see with their defaults filled in. One that is not stored is at its default. */
  overDefaults<T>(three: Three<T>, path: string): T {
    const own = new SettingsMerge(this.#choices);
    const merged = own.keys(three, path);
    this.conflicts.push(...own.conflicts.filter(({ theirs }) => theirs !== null));
    return merged;
  }

  /** For a list to which people add, and from which they remove. Neither is ever a conflict. */
  members(three: Three<unknown>, path: string): unknown {
    const { base, theirs, mine } = mapThree(three, (each) => each ?? []);
    if (!Array.isArray(base) || !Array.isArray(theirs) || !Array.isArray(mine) || sameSetting(base, theirs))
      return this.whole(three, path);
    const isIn = (list: readonly unknown[], item: unknown): boolean => list.some((each) => sameSetting(each, item));
    const kept = theirs.filter((item) => isIn(mine, item) || !isIn(base, item));
    return [...kept, ...mine.filter((item) => !isIn(base, item) && !isIn(theirs, item))];
  }

  /** Repeats my moves in their order, which also says what there is. */
  order(three: Three<readonly string[]>, path: string): readonly string[] {
    const present = new Set(three.theirs);
    const { base, theirs, mine } = mapThree(three, (ids) => ids.filter((id) => present.has(id)));
    const moved = movedIds(base, mine);
    const merged = theirs.filter((id) => !moved.includes(id));
    for (const id of moved) merged.splice(merged.indexOf(mine[mine.indexOf(id) - 1]) + 1, 0, id);
    const isContested = movedIds(base, theirs).some((id) => moved.includes(id));
    return isContested ? this.whole({ base: three.base, theirs, mine: merged }, path) : merged;
  }
}

/** The fewest of `after` that have to be moved to get it from `before`: all but a longest run that is still in order. */
function movedIds(before: readonly string[], after: readonly string[]): string[] {
  const places = after.map((id) => before.indexOf(id));
  const runs: number[][] = [];
  for (const place of places.filter((each) => each >= 0)) {
    const longer = runs.filter((run) => run[run.length - 1] < place).length;
    runs[longer] = [...(runs[longer - 1] ?? []), place];
  }
  const unmoved = new Set(runs.at(-1));
  return after.filter((_, at) => places[at] >= 0 && !unmoved.has(places[at]));
}
