import type { Geometry, Position } from '@metes/geometry';
import type { SnapKind } from './settings/snapping-settings.ts';

export type ShapeRole =
  /** What is being drawn. */
  | 'rubberBand'
  /** What an edit would make. */
  | 'preview'
  /** What a click would take. */
  | 'highlight'
  /** A segment that serves as a reference. */
  | 'reference'
  | 'guide'
  | 'box'
  | 'grid';

export type MarkerRole =
  | 'vertex'
  /** Of the feature that the vertex tool is on. */
  | 'featureVertex'
  | 'hoveredVertex'
  | 'selectedVertex'
  /** Where a click adds a vertex. */
  | 'virtualVertex'
  | 'sketchVertex'
  | 'constructionPoint'
  /** Where the constraints put the next point. */
  | 'target';

/** Something to draw over the map, in the map CRS and without arcs. The role decides its look. */
export type Overlay =
  | { readonly type: 'shape'; readonly role: ShapeRole; readonly geometry: Geometry }
  | { readonly type: 'markers'; readonly role: MarkerRole; readonly positions: readonly Position[] }
  | { readonly type: 'snap'; readonly kind: SnapKind; readonly position: Position }
  | {
      readonly type: 'label';
      readonly position: Position;
      readonly lines: readonly string[];
      /** It goes on the side that faces away from here, so as not to hide what is being drawn. */
      readonly away?: Position;
      readonly centred?: boolean;
    };

export function shapeOverlay(role: ShapeRole, geometry: Geometry | null | undefined): Overlay[] {
  return geometry ? [{ type: 'shape', role, geometry }] : [];
}

export function markerOverlay(role: MarkerRole, positions: readonly Position[]): Overlay[] {
  return positions.length > 0 ? [{ type: 'markers', role, positions }] : [];
}
