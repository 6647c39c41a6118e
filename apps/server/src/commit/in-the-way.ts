import type { EditProblem } from '@metes/api/commits';
import type { GeometryFormat } from '@metes/api/features';
import { type FeatureRef, isError, mayHold } from '@metes/model';
import { refuse } from '@metes/refusals';
import type { CausedBreach } from '@metes/rules/judge';
import { boxOfShape } from '@metes/rules/shapes';
import type { Tx } from '../db/database.ts';
import type { LayerRule } from '../rules/rule-book.ts';
import type { Watch } from '../store/changed-ground.ts';
import { readVersions } from '../store/deltas.ts';
import { keysOf } from '../store/read-features.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { writeGeometry } from '../store/wire.ts';
import { editProblem } from './faults.ts';

/* A revert or a restore may bring a polygon back onto ground that another has taken since. That is worth a word in any layer. */

export function inTheWayRules(layers: readonly StoredLayer[]): LayerRule[] {
  const forbidsOverlap = ({ id, rules = [] }: StoredLayer): boolean =>
    rules.some((rule) => rule.type === 'noOverlap' && (rule.layer ?? id) === id && !rule.filter && isError(rule));
  return layers
    .filter((layer) => mayHold(layer, ['polygon']) && !forbidsOverlap(layer))
    .map((layer) => ({ layer, rule: { id: '', type: 'noOverlap', severity: 'warning' } }));
}

/** Of the overlaps that it makes, those with a feature that has changed since the state that it goes back to. */
export async function warnOfObstacles(
  tx: Tx,
  layers: readonly StoredLayer[],
  overlaps: readonly CausedBreach[],
  originOf: (feature: FeatureRef) => { readonly edit: number; readonly takesBack?: number } | undefined,
  format: GeometryFormat,
): Promise<{ warnings: EditProblem[]; area: Watch['area'] }> {
  const warnings: EditProblem[] = [];
  const area: Watch['area'][number][] = [];
  for (const { cause, ids, shape, amount } of overlaps) {
    const layer = layers.find(({ id }) => id === cause.layer) as StoredLayer;
    const other = ids.find((id) => id !== cause.id) ?? cause.id;
    const origin = originOf(cause);
    if (!origin || originOf({ layer: layer.id, id: other })) continue;
    const [ownKey, otherKey] = keysOf(layer, [cause.id, other]);
    const versions = await readVersions(tx, layer, [ownKey, otherKey]);
    if ((versions.get(otherKey) ?? 0) < (origin.takesBack || (versions.get(ownKey) ?? 0))) continue;
    const refusal = refuse('in_the_way', { feature: `Feature ${cause.id}`, other: `feature ${other}`, amount });
    const subject = { edit: origin.edit, layer: layer.id, id: cause.id };
    warnings.push({ ...editProblem(subject, refusal), other, geometry: writeGeometry(shape, format) });
    area.push({ layer: layer.id, box: boxOfShape(shape) });
  }
  return { warnings, area };
}
