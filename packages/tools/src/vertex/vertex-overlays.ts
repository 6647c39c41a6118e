import type { Stores } from '@metes/editor';
import { markerOverlay, type Outline, type Overlay, shapeOverlay, storedVertex, visibleVertices } from '@metes/editor';
import { positionsOf, type VertexGroup } from '@metes/edits/shared-vertices';
import { boxContains } from '@metes/geometry';
import { isDraftId } from '@metes/model';
import { edgeOverlay } from '../reshape/edges.ts';
import { extensionOf, type Handle, midpointOf } from './handles.ts';

export function featureOverlays(
  editor: Stores<'features' | 'project' | 'settings'>,
  outline: Outline | null,
): Overlay[] {
  if (!outline) return [];
  const drawn = editor.features.of(outline.layer.id).mapGeometry(outline.feature);
  return [
    ...shapeOverlay('highlight', drawn),
    ...markerOverlay('featureVertex', visibleVertices(editor, [outline.map])),
  ];
}

export function selectedOverlays({ project }: Stores<'project'>, groups: readonly VertexGroup[]): Overlay[] {
  const places = groups.flatMap((group) => positionsOf(group).map(project.toMap(group.layer)));
  return markerOverlay(
    'selectedVertex',
    places.filter((place) => boxContains(project.viewport.value.box, place)),
  );
}

/** Enough decimals for a millimetre. */
export function coordinateDecimals({ project }: Stores<'project'>, { layer }: Pick<Outline, 'layer'>): number {
  return layer.crs && project.crs(layer.crs).geographic ? 8 : 3;
}

function tooltip(editor: Stores<'project'>, { outline, map }: Handle, index: number): Overlay {
  const { layer, feature } = outline;
  const ordinates = storedVertex(outline, index).map((value, i) =>
    value.toFixed(i < 2 ? coordinateDecimals(editor, outline) : 3),
  );
  const name = `${layer.name} ${isDraftId(feature.id) ? '(new)' : feature.id}, vertex ${index}`;
  return { type: 'label', position: map, lines: [name, ordinates.join(', ')] };
}

/** The handle under the pointer, and the virtual vertex that belongs to it. */
export function handleOverlays(editor: Stores<'project'>, handle: Handle | null): Overlay[] {
  if (!handle) return [];
  const virtual = (handles: readonly Handle[]): Overlay[] =>
    markerOverlay(
      'virtualVertex',
      handles.map(({ map }) => map),
    );
  const hovered = markerOverlay('hoveredVertex', [handle.map]);
  if (handle.kind === 'vertex')
    return [...virtual(extensionOf(editor, handle)), ...hovered, tooltip(editor, handle, handle.index)];
  if (handle.kind !== 'edge') return [...hovered, ...virtual([handle])];
  return [...edgeOverlay('rubberBand', handle.edge), ...virtual(midpointOf(editor, handle.edge))];
}
