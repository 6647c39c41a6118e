import type { SettledEdit } from '@metes/edits/settle-edit';
import { bounds, type Geometry, type Position, vertexAt } from '@metes/geometry';
import { type AreaCheck, type CrsDefinition, createAreaCheck, fitsDegrees, type Layer } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import type { Stores } from './editor.ts';

const checks = new WeakMap<CrsDefinition, AreaCheck>();

function knownPlace({ features }: Stores<'features'>, layer: Layer): Position | undefined {
  const store = features.of(layer.id);
  const geometry = store.stored(store.storedIds()[0])?.geometry;
  return (geometry && vertexAt(geometry, 0)) ?? undefined;
}

/** As when a vertex is dragged from 179.9° to -179.9°. */
function hasLongEdge(geometry: Geometry | null | undefined): boolean {
  const paths = geometry?.parts.flatMap((part) => part.paths) ?? [];
  return paths.some(({ points }) => points.some(([x], at) => at > 0 && Math.abs(x - points[at - 1][0]) > 180));
}

/** Why the edit puts a feature where its layer's CRS is hardly meant, or null. One that was there already is no news. */
export function doubtfulPlace(editor: Stores<'project' | 'features'>, { changes }: SettledEdit): Refusal | null {
  const known = new Map<Layer, Position | undefined>();
  for (const change of changes) {
    const layer = editor.project.layer(change.layer);
    const box = change.op !== 'delete' && change.geometry && bounds(change.geometry);
    if (!layer?.crs || !box) continue;
    const crs = editor.project.crs(layer.crs);
    const stored = change.op === 'update' ? editor.features.get(change)?.geometry : undefined;
    const isTorn = crs.geographic && !layer.geography && stored && hasLongEdge(change.geometry) && !hasLongEdge(stored);
    if (isTorn) return refuse('outside_crs.long_way', { layer: layer.name });
    const check = checks.get(crs) ?? createAreaCheck(crs);
    checks.set(crs, check);
    if (fitsDegrees(box) && !known.has(layer)) known.set(layer, knownPlace(editor, layer));
    const doubt = check(box, known.get(layer));
    const old = doubt && stored && bounds(stored);
    if (doubt && !(old && check(old, known.get(layer)))) return doubt;
  }
  return null;
}
