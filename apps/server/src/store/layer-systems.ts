import { type CrsDefinition, createTransform, type Layer, type Transform, WGS84 } from '@metes/model';
import { refuse } from '@metes/refusals';
import { Problem } from '../base/problem.ts';

/** The CRSs of some layers, and the conversions between them. */
export interface LayerSystems {
  crsOf(layer: Layer): CrsDefinition;
  isGeographic(layer: Layer): boolean;
  transform(from: Layer, to: Layer): Transform;
}

export function layerSystems(definitions: readonly CrsDefinition[]): LayerSystems {
  const definitionOf = ({ crs }: Layer): CrsDefinition | undefined => definitions.find(({ code }) => code === crs);
  const crsOf = (layer: Layer): CrsDefinition => {
    const definition = definitionOf(layer);
    if (definition) return definition;
    throw new Problem(refuse('unknown_crs.removed', { crs: String(layer.crs) }), { status: 409 });
  };
  const transforms = new Map<string, Transform>();
  const create = (from: Layer, to: Layer): Transform =>
    from.crs === to.crs ? createTransform(WGS84, WGS84) : createTransform(crsOf(from), crsOf(to));
  return {
    crsOf,
    isGeographic: (layer) => definitionOf(layer)?.geographic ?? false,
    transform(from, to) {
      const key = `${from.crs} ${to.crs}`;
      const transform = transforms.get(key) ?? create(from, to);
      transforms.set(key, transform);
      return transform;
    },
  };
}
