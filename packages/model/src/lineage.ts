import type { FeatureId } from './feature.ts';

/**
 * A piece that is split off and merged away before it is saved never gets a key, so its own parents stand in for it.
 * `unsavedParents` gives those of such a piece, and undefined for any other feature.
 */
export function lastingParents(
  parents: readonly FeatureId[],
  unsavedParents: (id: FeatureId) => readonly FeatureId[] | undefined,
): FeatureId[] {
  const reached = new Set(parents);
  const lasting: FeatureId[] = [];
  for (const id of reached) {
    const earlier = unsavedParents(id);
    if (!earlier) lasting.push(id);
    for (const parent of earlier ?? []) reached.add(parent);
  }
  return lasting;
}
