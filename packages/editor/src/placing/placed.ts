import {
  type Geometry,
  hasM,
  hasZ,
  type Layout,
  type Path,
  type Position,
  parseTypeName,
  positionWithLayout,
  type Segment,
} from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { Stores } from '../editor.ts';
import type { OutlineEdge } from '../features/outline.ts';
import type { SnapKind } from '../settings/snapping-settings.ts';

export interface Measures {
  readonly z?: number;
  readonly m?: number;
}

/** A point that the user chose. It has a Z or M only if one was typed or snapped to. */
export interface Placed extends Measures {
  /** x and y in the map CRS. */
  readonly map: Position;
  /** x and y in the CRS of what it was snapped to. They are the truth, and `map` is derived from them. */
  readonly source?: { readonly crs: string; readonly position: Position };
  readonly snap?: SnapKind;
  /** What it was snapped to, if that was a segment. The edge is missing on the sketch itself. */
  readonly segment?: Segment;
  readonly edge?: OutlineEdge;
  /** The common angle that caught it. */
  readonly commonAngle?: number;
  /** Copied from a stored path. */
  readonly traced?: boolean;
}

/** What a tool tells the editor about the point that it waits for. */
export interface NextPoint {
  /** Where the point will be stored, for that layer's grid. */
  readonly layer: Layer | null;
  /** The points that distances and angles start from, the latest last. */
  readonly previous: readonly Placed[];
  /** The sketch so far, in the map CRS and vertex for vertex with `previous`. */
  readonly sketch?: Path;
  /** Vertices that are on the move. They and their segments are not snapped to. */
  isMoving?(feature: Feature, index: number): boolean;
  /** The point has an M of its own, which only a typed one replaces. */
  readonly keepsM?: boolean;
  /** It is a place on the screen and not on the ground, so nothing pulls it. */
  readonly unsnapped?: boolean;
  /** The tool labels the pointer itself, in place of the live length and angle. */
  readonly ownLabel?: boolean;
}

export function flat([x, y]: Position): Position {
  return [x, y];
}

export function measuresOf(position: Position, layout: Layout): Measures {
  return { z: hasZ(layout) ? position[2] : undefined, m: hasM(layout) ? position[layout.length - 1] : undefined };
}

export function layerLayout(layer: Layer): Layout {
  const name = parseTypeName(layer.geometryType ?? 'GEOMETRY');
  return isRefusal(name) ? 'XY' : name.layout;
}

/** A position that is stored in a layer, or could be. */
export function placedAt(
  { project }: Stores<'project'>,
  layer: Layer,
  position: Position,
  layout: Geometry['layout'],
): Placed {
  const source = { crs: layer.crs ?? project.mapCrs.value, position: flat(position) };
  return { map: project.toMap(layer)(source.position), source, ...measuresOf(position, layout) };
}

/** x and y in a layer's CRS: the stored bits themselves if the point was snapped to something in that CRS. */
export function placeIn({ project }: Stores<'project'>, layer: Layer, { map, source }: Placed): Position {
  return source && layer.crs ? project.transform(source.crs, layer.crs)(source.position) : project.fromMap(layer)(map);
}

/** A new vertex of a layer, with the default Z and M where the point has none. */
export function vertexIn(editor: Stores<'project' | 'settings'>, layer: Layer, placed: Placed): Position {
  const { defaultZ, defaultM } = editor.settings.digitizing.value;
  const measures = { z: placed.z ?? defaultZ, m: placed.m ?? defaultM };
  return positionWithLayout(placeIn(editor, layer, placed), 'XY', layerLayout(layer), measures);
}
