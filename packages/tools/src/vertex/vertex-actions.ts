import type { Stores } from '@metes/editor';
import { type Outline, type OutlineVertex, placedAt, storedVertex } from '@metes/editor';
import { positionsOf, type VertexGroup, vertexGroup } from '@metes/edits/shared-vertices';
import type { Intent } from '@metes/edits/tools/intent';
import { nameVertices } from '@metes/edits/tools/vertex-names';
import {
  type Arc,
  arcByRadius,
  arcThrough,
  distance,
  type Position,
  placeKey,
  vertexAddress,
  vertexAt,
  vertexCount,
  withXY,
} from '@metes/geometry';
import { counted, type Feature } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { editVertices, moveIntent, vertexIntent } from './vertex-intents.ts';
import { groupOf, type VertexSelection } from './vertex-selection.ts';

/** Those of selected features if there are any, so that one of several neighbours can be boxed alone. */
export function groupsAmong({ selection }: Stores<'selection'>, vertices: readonly OutlineVertex[]): VertexGroup[] {
  const preferred = vertices.filter(({ outline: { layer, feature } }) => selection.has(layer.id, feature.id));
  const byFeature = new Map<Feature, { outline: Outline; indices: number[] }>();
  for (const { outline, index } of preferred.length > 0 ? preferred : vertices) {
    if (!byFeature.get(outline.feature)?.indices.push(index))
      byFeature.set(outline.feature, { outline, indices: [index] });
  }
  return [...byFeature.values()].map(({ outline, indices }) => groupOf(outline, indices));
}

/** After a lone vertex the next one is selected, so that Delete can be pressed again. */
export async function deleteVertices(
  editor: Stores<'edits' | 'features' | 'project'>,
  groups: readonly VertexGroup[],
  selection: VertexSelection,
): Promise<void> {
  const count = new Set(groups.flatMap(positionsOf).map(placeKey)).size;
  const label = `Delete ${counted(count, 'vertex', 'vertices')}`;
  const intent = (current: readonly VertexGroup[]): Intent => ({
    ...vertexIntent(editor, 'deleteVertex', current, { vertices: current.flatMap(nameVertices), allowInvalid: true }),
    label,
  });
  if (!(await editVertices(editor, groups, intent))) return;
  const [{ layer, id, indices, geometry: before }] = groups;
  const geometry = editor.features.get({ layer: layer.id, id })?.geometry;
  const [index] = [...indices].sort((a, b) => a - b);
  const at =
    geometry && count === 1 && vertexCount(geometry) === vertexCount(before) - 1 && vertexAddress(before, index);
  const path = at && before.parts[at.part].paths[at.path];
  const next = at && path && path.points.length > 1 ? [index - (at.offset === path.points.length - 1 ? 1 : 0)] : [];
  selection.select(geometry ? [vertexGroup(layer, id, geometry, next)] : []);
}

/** Sets one ordinate, counted as in the geometry's layout, in the layer's CRS. */
export function setOrdinate(
  editor: Stores<'edits' | 'features' | 'project'>,
  outline: Outline,
  index: number,
  ordinate: number,
  value: number,
): Promise<unknown> {
  return moveTo(editor, outline, index, storedVertex(outline, index).with(ordinate, value) as unknown as Position);
}

/** The arc that has this vertex as its middle. */
export function arcAt({ stored }: Outline, index: number): Arc | null {
  const at = vertexAddress(stored, index);
  const path = at && stored.parts[at.part].paths[at.path];
  if (!at || !path?.arcs?.includes(at.offset)) return null;
  return arcThrough(path.points[at.offset - 1], path.points[at.offset], path.points[at.offset + 1]);
}

/** Moves the middle vertex of an arc so that it gets this radius. It keeps its side, and stays short or long. */
export async function setRadius(
  editor: Stores<'edits' | 'features' | 'host' | 'project'>,
  outline: Outline,
  index: number,
  radius: number,
): Promise<void> {
  const arc = arcAt(outline, index);
  if (!arc) return;
  const { start, end, middle, sweep } = arc;
  const half = distance(start, end) / 2;
  const rise = radius + Math.sqrt(Math.max(0, radius ** 2 - half ** 2)) * (Math.abs(sweep) > Math.PI ? 1 : -1);
  const out = (Math.sign(sweep) * rise) / (2 * half);
  const near: Position = [
    (start[0] + end[0]) / 2 + (end[1] - start[1]) * out,
    (start[1] + end[1]) / 2 - (end[0] - start[0]) * out,
  ];
  const bent = arcByRadius(start, end, radius, near);
  if (isRefusal(bent)) return editor.host.notify(bent.reason, 'warning');
  const [x, y] = vertexAt(bent, 1) as Position;
  await moveTo(editor, outline, index, withXY(middle, x, y));
}

/** Vertices that share the place follow, and take only the measures that changed. */
function moveTo(
  editor: Stores<'edits' | 'features' | 'project'>,
  outline: Outline,
  index: number,
  position: Position,
): Promise<unknown> {
  const { layer, stored } = outline;
  const from = placedAt(editor, layer, storedVertex(outline, index), stored.layout);
  const to = placedAt(editor, layer, position, stored.layout);
  const changed = { ...to, z: to.z === from.z ? undefined : to.z, m: to.m === from.m ? undefined : to.m };
  return editVertices(editor, [groupOf(outline, [index])], (groups) =>
    moveIntent(editor, groups, layer, from, changed),
  );
}
