import type { GeometryFormat } from '@metes/api/features';
import type { Finding } from '@metes/api/rules';
import { type FeatureId, type FeatureRef, isBatchId, type Layer } from '@metes/model';
import { type Breach, describeBreach } from '@metes/rules/breach';
import { writeGeometry } from '../store/wire.ts';

/** The id by which the caller knows a feature; "" for a new one that it has given none. */
export type IdOf = (feature: FeatureRef) => FeatureId;

export function featureNamer(layers: readonly Layer[], own: string, idOf: IdOf): (feature: FeatureRef) => string {
  return (feature) => {
    const id = idOf(feature);
    const name = id === '' || (id !== feature.id && isBatchId(id)) ? 'a new feature' : `feature ${id}`;
    const layer = feature.layer === own ? undefined : layers.find((each) => each.id === feature.layer);
    return layer ? `${name} of "${layer.name}"` : name;
  };
}

export function toFinding(
  breach: Breach,
  layers: readonly Layer[],
  format: GeometryFormat,
  idOf: IdOf = ({ id }) => id,
  /** The layer that goes without saying. */
  own = breach.layer,
): Finding {
  const { key, layer, rule, ids, other, shape, size, miss, amount, spot } = breach;
  const layerName = (id: string): string => layers.find((each) => each.id === id)?.name ?? id;
  return {
    key,
    layer,
    rule: rule.id,
    severity: rule.severity ?? 'error',
    ids: ids.map((id) => idOf({ layer, id })),
    ...(other && { other: idOf(other) }),
    geometry: writeGeometry(shape, format),
    size: Number.isFinite(size) ? size : null,
    ...(miss !== undefined && { miss }),
    amount,
    ...(spot !== undefined && { spot }),
    detail: describeBreach(breach, featureNamer(layers, own, idOf), layerName).reason,
  };
}
