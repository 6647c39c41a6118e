import type { Stores } from '@metes/editor';
import {
  type Carried,
  flat,
  markerOverlay,
  type Outline,
  type OutlineEdge,
  type Overlay,
  type Placed,
  placedAt,
  placedOnEdge,
  placeIn,
  shapeOverlay,
  storedSegment,
  storedVertex,
} from '@metes/editor';
import { positionsOf, type VertexGroup, withSharedVertices } from '@metes/edits/shared-vertices';
import { nameVertices } from '@metes/edits/tools/vertex-names';
import { newVertex } from '@metes/edits/tools/vertices';
import { proposeExtend } from '@metes/edits/vertex-edits';
import { fromParts, type Position, pointOnSegment, side } from '@metes/geometry';
import type { Layer } from '@metes/model';
import type { Handle } from './handles.ts';
import { movePreview } from './move-preview.ts';
import { destinationIn, editVertices, moveIntent, vertexIntent } from './vertex-intents.ts';
import { groupOf, type VertexSelection } from './vertex-selection.ts';

export interface CarriedVertices extends Carried {
  readonly handle: Handle;
  /** The vertices that were taken, without those that only follow. None for a virtual vertex. */
  readonly groups: readonly VertexGroup[];
}

export function indicesOf(handle: Handle): number[] {
  if ('index' in handle) return [handle.index];
  const { index, arc } = handle.edge.map;
  return arc ? [index, index + 1, index + 2] : [index, index + 1];
}

function placeOf(editor: Stores<'project'>, handle: Handle): Placed {
  const { layer, stored } = handle.outline;
  if (handle.kind === 'edge') return placedOnEdge(editor, handle.edge, handle.map);
  const position =
    'index' in handle ? storedVertex(handle.outline, handle.index) : pointOnSegment(storedSegment(handle.edge), 0.5);
  return placedAt(editor, layer, position, stored.layout);
}

/** Shared vertices stay together only if all of them land on the coarsest of their grids. */
function coarsest(groups: readonly VertexGroup[]): Layer {
  return groups.map(({ layer }) => layer).reduce((a, b) => ((b.precision ?? 0) > (a.precision ?? 0) ? b : a));
}

function pickUpToMove(
  editor: Stores<'edits' | 'features' | 'outlines' | 'project' | 'settings'>,
  handle: Handle,
  selection: VertexSelection,
): CarriedVertices {
  const indices = indicesOf(handle);
  const selected = indices.every((index) => selection.has(handle.outline, index));
  const groups = selected ? selection.groups.value : [groupOf(handle.outline, indices)];
  const from = placeOf(editor, handle);
  const shared = withSharedVertices(groups, editor.edits.surroundings());
  const { isMoving, preview } = movePreview(editor, shared, from.map);
  const several = new Set(groups.flatMap(positionsOf).map(String)).size > indices.length;
  const noun = several ? 'vertices' : handle.kind === 'edge' ? 'segment' : 'vertex';
  return {
    handle,
    groups,
    preview,
    hint: `Click where the ${noun} should go.`,
    nextPoint: { layer: coarsest(shared), previous: [from], isMoving, keepsM: true },
    drop: (to) =>
      editVertices(editor, groups, (current) => ({
        ...moveIntent(editor, current, handle.outline.layer, from, to),
        label: `Move ${noun}`,
      })),
  };
}

function rubberBand(fixed: readonly Position[], { map }: Placed): Overlay[] {
  const parts = fixed.map((end) => ({ kind: 'line' as const, paths: [{ points: [flat(end), map] }] }));
  return [...shapeOverlay('rubberBand', fromParts(parts, 'XY')), ...markerOverlay('sketchVertex', [map])];
}

/** Puts a vertex between the ends of `edge`, in every feature that shares it. */
export function insertOnEdge(
  editor: Stores<'edits' | 'features' | 'project'>,
  edge: OutlineEdge,
  placed: Placed,
): Promise<unknown> {
  const { outline, map } = edge;
  const inSecondHalf = map.arc && side(map.start, map.arc.middle, placed.map) * map.arc.sweep > 0;
  const first = map.index + (inSecondHalf ? 1 : 0);
  return editVertices(editor, [groupOf(outline, [first]), groupOf(outline, [first + 1])], ([from, to]) =>
    vertexIntent(editor, 'insertVertex', [from], {
      between: [nameVertices(from)[0], nameVertices(to)[0]],
      ...destinationIn(editor, from.layer, placed),
      allowInvalid: true,
    }),
  );
}

/** Where a double click on `handle` adds a vertex. Each feature gives it a Z and M of its own. */
export function spotOf(editor: Stores<'project'>, handle: Handle): Placed {
  return { ...placeOf(editor, handle), z: undefined, m: undefined };
}

function extend(
  editor: Stores<'edits' | 'features' | 'project'>,
  outline: Outline,
  index: number,
  to: Placed,
): Promise<unknown> {
  return editVertices(editor, [groupOf(outline, [index])], ([end]) =>
    proposeExtend(
      end,
      newVertex(placeIn(editor, end.layer, to), to, storedVertex(outline, index), end.geometry.layout),
    ),
  );
}

/** What picking up a handle starts. */
export function pickUpHandle(
  editor: Stores<'edits' | 'features' | 'outlines' | 'project' | 'settings'>,
  handle: Handle,
  selection: VertexSelection,
): CarriedVertices {
  if (handle.kind === 'vertex' || handle.kind === 'edge') return pickUpToMove(editor, handle, selection);
  const { outline } = handle;
  const from = placeOf(editor, handle);
  const fixed = 'edge' in handle ? [handle.edge.map.start, handle.edge.map.end] : [from.map];
  return {
    handle,
    groups: [],
    hint: 'Click where the new vertex should go.',
    nextPoint: { layer: outline.layer, previous: [from], keepsM: true },
    preview: (to) => rubberBand(fixed, to),
    drop: (to) =>
      'edge' in handle ? insertOnEdge(editor, handle.edge, to) : extend(editor, outline, handle.index, to),
  };
}
