export { distanceAlong, type PlaceAlong, positionsAlong } from './along.ts';
export { type Arc, arcThrough } from './arc.ts';
export {
  boxAround,
  boxContains,
  boxesIntersect,
  boxOf,
  growBox,
  overlapOfBoxes,
  unionOfAllBoxes,
  unionOfBoxes,
} from './box.ts';
export {
  boxPolygon,
  closePath,
  fromParts,
  lineString,
  mapPaths,
  point,
  polygon,
  toMulti,
  withParts,
} from './construct.ts';
export { type Circle, roundingTolerance } from './contact.ts';
export { fitToType } from './fit.ts';
export { fromTree } from './formats/assemble.ts';
export { formatWkt } from './formats/format-wkt.ts';
export { fromGeoJson, type GeoJsonGeometry, toGeoJson } from './formats/geojson.ts';
export { parseWkt } from './formats/parse-wkt.ts';
export { type Tree, toTree } from './formats/tree.ts';
export { formatWkb, parseWkb, WKB_TYPES } from './formats/wkb.ts';
export type * from './geometry.ts';
export { interiorPoint } from './interior-point.ts';
export { intersects } from './intersects.ts';
export { lineCrossing } from './line-crossing.ts';
export { containsPoint, distanceTo, intersectsBox } from './locate.ts';
export { area, bounds, boundsOfAll, centroid, length, signedArea } from './measure.ts';
export { buffer } from './ops/buffer.ts';
export { arcByRadius, circle, type Tangent } from './ops/circle.ts';
export { coerce } from './ops/coerce.ts';
export { type Constraints, constrain } from './ops/constrain.ts';
export { convexHull } from './ops/convex-hull.ts';
export { chamfer, fillet } from './ops/corners.ts';
export { coverageGaps } from './ops/coverage-gaps.ts';
export { deleteVertex, deleteVertices } from './ops/delete-vertices.ts';
export { densify, segmentizeWithinLimit } from './ops/densify.ts';
export { boxOfEdgesAt, ontoOutlines, throughCorners } from './ops/graze.ts';
export type { OffsetOptions } from './ops/grow.ts';
export { keepingValid, pathsOf } from './ops/guards.ts';
export { merge } from './ops/merge.ts';
export { offsetCurve } from './ops/offset-curve.ts';
export { orthogonalize } from './ops/orthogonalize.ts';
export { avoidIntersections, difference, intersection } from './ops/overlay.ts';
export { addPart, deletePart, singleParts } from './ops/parts.ts';
export { removeDuplicateVertices } from './ops/remove-duplicates.ts';
export { makeValid } from './ops/repair.ts';
export { reshape } from './ops/reshape.ts';
export { addRing, deleteHoles, deleteRing, fillRing } from './ops/rings.ts';
export { setM, setZ } from './ops/set-measure.ts';
export { smooth } from './ops/smooth.ts';
export { snapToGrid } from './ops/snap-to-grid.ts';
export { splitFeatures, splitParts } from './ops/split.ts';
export { addTopologicalPoints } from './ops/topological-points.ts';
export { reverse, rotate, scale, translate } from './ops/transform.ts';
export { trimExtend } from './ops/trim-extend.ts';
export { extendLine, insertVertex, moveVertex, moveVertices } from './ops/vertex-edits.ts';
export { pathFromSegments, reversePath } from './path.ts';
export {
  bearing,
  direction,
  distance,
  interpolate,
  isClosed,
  leastBy,
  placeKey,
  samePlace,
  side,
  withXY,
} from './position.ts';
export * from './refusal.ts';
export { nearestOnSegment, pointOnSegment, type Segment, segmentLength } from './segment.ts';
export { pathChords, segmentize } from './segmentize.ts';
export type { SimplifyMethod } from './simplify/methods.ts';
export { simplify } from './simplify/simplify.ts';
export { compareSnaps, type SnapKind, type SnapMatch } from './snapping/snap.ts';
export { SnapIndex } from './snapping/snap-index.ts';
export { type SnapToOptions, snapToGeometries } from './snapping/snap-to-geometries.ts';
export { Tracer } from './snapping/tracer.ts';
export {
  formatTypeName,
  hasArcs,
  hasM,
  hasZ,
  isCurvedType,
  isMultiType,
  kindOf,
  layoutOf,
  parseTypeName,
  type TypeName,
} from './type-name.ts';
export { isValid, validityProblem } from './validity/validity.ts';
export {
  equalGeometries,
  equalPositions,
  forEachPath,
  forEachVertex,
  mapPositions,
  positionWithLayout,
  segmentsOf,
  vertexAddress,
  vertexAt,
  vertexCount,
  withLayout,
} from './vertices.ts';
