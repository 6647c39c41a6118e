import type { FeatureReader } from '@metes/buffer';
import type { Feature, FeatureId } from '@metes/model';

const PAUSE_MS = 1000;

interface Gathering {
  readonly ids: Set<FeatureId>;
  readonly answer: Promise<ReadonlyMap<string, Feature>>;
}

/**
 * Reads at once after a quiet spell, and otherwise all that was asked for in a second together. Each page hears every
 * teammate's edits, so with a read for each, requests would grow with the square of the team.
 */
export function gatherReads(read: FeatureReader): FeatureReader {
  const open = new Map<string, Gathering>();
  let turn: Promise<void> | null = null;
  let lastAt = -Infinity;
  const nextTurn = (): Promise<void> => {
    turn ??= new Promise<void>((go) => setTimeout(go, Math.max(0, lastAt + PAUSE_MS - performance.now()))).then(() => {
      turn = null;
      lastAt = performance.now();
      open.clear();
    });
    return turn;
  };
  const start = (layer: string, version: number | undefined): Gathering => {
    const ids = new Set<FeatureId>();
    const features = nextTurn().then(() => read(layer, [...ids], version));
    return { ids, answer: features.then((all) => new Map(all.map((feature) => [String(feature.id), feature]))) };
  };
  return async (layer, ids, version) => {
    const key = `${version}/${layer}`;
    const gathering = open.get(key) ?? start(layer, version);
    open.set(key, gathering);
    for (const id of ids) gathering.ids.add(id);
    const found = await gathering.answer;
    return ids.flatMap((id) => found.get(String(id)) ?? []);
  };
}
