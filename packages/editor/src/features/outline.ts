import { arcThrough, type Geometry, type Position, type Segment, vertexAt } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import type { Stores } from '../editor.ts';
import { reproject } from './projection.ts';

/** A feature's geometry as it is stored and on the map, vertex for vertex. Finding uses one and editing the other. */
export interface Outline {
  readonly layer: Layer;
  readonly feature: Feature;
  readonly stored: Geometry;
  readonly map: Geometry;
}

export interface OutlineVertex {
  readonly outline: Outline;
  readonly index: number;
  readonly map: Position;
}

export interface OutlineEdge {
  readonly outline: Outline;
  readonly map: Segment;
}

export function outlineOf({ project }: Stores<'project'>, layer: Layer, feature: Feature | undefined): Outline | null {
  const map = feature?.geometry && reproject(feature.geometry, project.toMap(layer));
  return feature?.geometry && map ? { layer, feature, stored: feature.geometry, map } : null;
}

export function storedVertex({ stored }: Outline, index: number): Position {
  return vertexAt(stored, index) as Position;
}

export function storedSegment({ outline, map }: OutlineEdge): Segment {
  const start = storedVertex(outline, map.index);
  const next = storedVertex(outline, map.index + 1);
  const end = map.arc ? storedVertex(outline, map.index + 2) : next;
  return { start, end, arc: map.arc && arcThrough(start, next, end), index: map.index };
}
