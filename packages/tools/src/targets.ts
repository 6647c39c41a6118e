import {
  type Editor,
  type OutlineEdge,
  type Overlay,
  PathGesture,
  type PathOptions,
  type Pointer,
  type ShapeRole,
  searchReach,
  shapeOverlay,
  type Tool,
  unitName,
} from '@metes/editor';
import { roundingReach } from '@metes/edits/coincidence';
import { type Plane, planeAt } from '@metes/edits/plane';
import type { Proposal } from '@metes/edits/proposal';
import { mayReshape } from '@metes/edits/topological-points';
import {
  bounds,
  boxAround,
  containsPoint,
  distance,
  fromParts,
  type Geometry,
  growBox,
  isRefusal,
  type Kind,
  nearestOnSegment,
  type Position,
  pathFromSegments,
  type Refusal,
  refuse,
  segmentize,
  segmentLength,
} from '@metes/geometry';
import { type Feature, isHiddenByStyle, type Layer } from '@metes/model';
import { loadBox } from './layer-reading.ts';
import { activeLayer, holds } from './requirements.ts';

export function isGeographic({ project }: Editor, layer: Layer): boolean {
  return project.crs(layer.crs ?? project.mapCrs.value).geographic;
}

/** `center` is in the layer's CRS. */
export function planeOf(editor: Editor, layer: Layer, center: Position | null): Plane {
  return planeAt(isGeographic(editor, layer), center);
}

export function layerUnit({ project }: Editor, layer: Layer): string {
  return unitName(project.crs(layer.crs ?? project.mapCrs.value));
}

/** The unit of the layer's plane. */
export function groundUnit(editor: Editor, layer: Layer): string {
  return isGeographic(editor, layer) ? 'm' : layerUnit(editor, layer);
}

export function holdsKinds(...kinds: readonly Kind[]): (editor: Editor) => boolean {
  return ({ project }) => holds(project.activeLayer.value, ...kinds);
}

/** As they are now, as a teammate may have changed or deleted them since they were picked. */
export function afresh({ features }: Editor, layer: Layer, picked: readonly Feature[]): Feature[] {
  return picked.flatMap(({ id }) => features.get({ layer: layer.id, id }) ?? []);
}

/** The selected features that may meet `shape` or, with no selection, all that are drawn there and may be changed. */
export function targetsNear(editor: Editor, shape: Geometry): Feature[] {
  const { features, selection, project } = editor;
  const [layer, box] = [activeLayer(editor), bounds(shape)];
  const near = box ? features.of(layer.id).inLayerBox(growBox(box, roundingReach(isGeographic(editor, layer)))) : [];
  if (selection.ids(layer.id).length > 0) return near.filter(({ id }) => selection.has(layer.id, id));
  const role = project.role.value;
  return near.filter(
    ({ id, properties }) => !isHiddenByStyle(layer.style, properties) && mayReshape({ role }, layer, id),
  );
}

export interface Stroke extends Omit<PathOptions, 'preview' | 'done'> {
  propose(layer: Layer, targets: readonly Feature[], stroke: Geometry): Proposal | Refusal;
  /** By default it applies the proposal. */
  apply?(propose: () => Proposal | Refusal): Promise<unknown>;
}

/** A sketch that changes the features under it. */
export function strokeGesture(editor: Editor, { propose, apply, ...options }: Stroke): PathGesture {
  const proposal = (stroke: Geometry): Proposal | Refusal => {
    const layer = activeLayer(editor);
    const result = propose(layer, targetsNear(editor, stroke), stroke);
    const limited = isRefusal(result) && editor.selection.ids(layer.id).length > 0;
    return limited ? refuse(result.code, `${result.reason} Only selected features are changed.`) : result;
  };
  return new PathGesture(editor, {
    ...options,
    preview: (stroke) => editor.edits.preview(proposal(stroke)),
    async done(stroke) {
      // The stroke may cross ground that has left the view since.
      await loadBox(editor, activeLayer(editor), bounds(stroke));
      return apply ? apply(() => proposal(stroke)) : editor.edits.apply(() => proposal(stroke));
    },
  });
}

/** One click makes the edit, and the pointer shows beforehand what it would. */
export function clickGesture(
  editor: Editor,
  prompt: string,
  propose: (pointer: Pointer) => Proposal | Refusal,
  show: (proposal: Proposal, pointer: Pointer) => Overlay[] = (proposal) => editor.edits.preview(proposal),
): Tool {
  return {
    hint: () => prompt,
    overlays() {
      const pointer = editor.input.cursor.value;
      const proposal = pointer && propose(pointer);
      return proposal && !isRefusal(proposal) ? show(proposal, pointer) : [];
    },
    click(pointer) {
      if (pointer.clicks < 2) editor.tasks.run(() => editor.edits.apply(() => propose(pointer)));
    },
  };
}

/** The nearest edge within the search radius. Of a shared one it takes that of a selected feature, or of the polygon under the pointer. */
export function edgeAt(editor: Editor, layers: readonly Layer[], place: Position): OutlineEdge | null {
  const reach = Math.max(searchReach(editor), editor.project.pixels(6));
  const visible = layers.filter(({ id }) => !editor.project.hiddenLayerIds.value.has(id));
  const ranked = editor.outlines.edgesIn(visible, boxAround(place, reach)).flatMap((edge) => {
    const { layer, feature, map } = edge.outline;
    const away = distance(nearestOnSegment(edge.map, place), place);
    if (away > reach || segmentLength(edge.map) === 0) return [];
    const favour = editor.selection.has(layer.id, feature.id) ? 2 : Number(containsPoint(map, place));
    return [{ edge, cost: away - editor.project.pixels(favour / 100) }];
  });
  return ranked.sort((a, b) => a.cost - b.cost)[0]?.edge ?? null;
}

export function edgeOverlay(role: ShapeRole, edge: OutlineEdge | null): Overlay[] {
  const paths = edge && [pathFromSegments([edge.map])];
  return shapeOverlay(role, edge && paths && segmentize(fromParts([{ kind: 'line', paths }], edge.outline.map.layout)));
}
