export { type Arc, arcThrough } from './core/arc.ts';
export {
  boxAround,
  boxContains,
  boxesIntersect,
  boxOf,
  growBox,
  overlapOfBoxes,
  unionOfAllBoxes,
  unionOfBoxes,
} from './core/box.ts';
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
} from './core/construct.ts';
export { fitToType } from './core/fit.ts';
export type * from './core/geometry.ts';
export { pathFromSegments, reversePath } from './core/path.ts';
export {
  bearing,
  direction,
  distance,
  interpolate,
  isClosed,
  isStep,
  leastBy,
  placeKey,
  RADIANS_PER_DEGREE,
  samePlace,
  side,
  withXY,
} from './core/position.ts';
export { nearestOnSegment, pointOnSegment, type Segment, segmentBox, segmentLength } from './core/segment.ts';
export { chordError, pathChords, segmentize, segmentizeWithin } from './core/segmentize.ts';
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
} from './core/type-name.ts';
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
} from './core/vertices.ts';
export { fromTree } from './formats/assemble.ts';
export { formatWkt } from './formats/format-wkt.ts';
export { fromGeoJson, type GeoJsonGeometry, toGeoJson } from './formats/geojson.ts';
export { parseWkt } from './formats/parse-wkt.ts';
export { type Tree, toTree } from './formats/tree.ts';
export { formatWkb, parseWkb, WKB_TYPES } from './formats/wkb.ts';
export { type Circle, roundingTolerance } from './intersect/contact.ts';
export { crossingPlaces } from './intersect/crossing-places.ts';
export { intersects } from './intersect/intersects.ts';
export { lineCrossing } from './intersect/line-crossing.ts';
export { outlineOf, stretchesBeyond } from './intersect/stretches.ts';
export { distanceAlong, type PlaceAlong, positionsAlong } from './measure/along.ts';
export { interiorPoint } from './measure/interior-point.ts';
export { containsPoint, distanceTo, intersectsBox } from './measure/locate.ts';
export { area, bounds, boundsOfAll, centroid, length, signedArea } from './measure/measure.ts';
export { coerce } from './ops/clean/coerce.ts';
export { densify, segmentizeWithinLimit } from './ops/clean/densify.ts';
export { orthogonalize } from './ops/clean/orthogonalize.ts';
export { removeDuplicateVertices } from './ops/clean/remove-duplicates.ts';
export { makeValid } from './ops/clean/repair.ts';
export type { SimplifyMethod } from './ops/clean/simplify/methods.ts';
export { simplify } from './ops/clean/simplify/simplify.ts';
export { smooth } from './ops/clean/smooth.ts';
export { snapToGrid } from './ops/clean/snap-to-grid.ts';
export { describeProblem, keepingValid, pathsOf } from './ops/common/guards.ts';
export { arcByRadius, circle, type Tangent } from './ops/construct/circle.ts';
export { type Constraints, constrain } from './ops/construct/constrain.ts';
export { convexHull } from './ops/construct/convex-hull.ts';
export { reshape } from './ops/cut/reshape.ts';
export { addRing, deleteHoles, deleteRing, fillRing } from './ops/cut/rings.ts';
export { splitFeatures, splitParts } from './ops/cut/split.ts';
export { buffer } from './ops/offset/buffer.ts';
export type { OffsetOptions } from './ops/offset/grow.ts';
export { offsetCurve } from './ops/offset/offset-curve.ts';
export { coverageGaps } from './ops/overlay/coverage-gaps.ts';
export { merge } from './ops/overlay/merge.ts';
export { avoidIntersections, difference, intersection } from './ops/overlay/overlay.ts';
export { addPart, deletePart, singleParts } from './ops/overlay/parts.ts';
export { chamfer, fillet } from './ops/vertex/corners.ts';
export { deleteVertex, deleteVertices } from './ops/vertex/delete-vertices.ts';
export { boxOfEdgesAt, ontoOutlines, throughCorners } from './ops/vertex/onto-outlines.ts';
export { setM, setZ } from './ops/vertex/set-measure.ts';
export { addTopologicalPoints } from './ops/vertex/topological-points.ts';
export { reverse, rotate, scale, translate } from './ops/vertex/transform.ts';
export { trimExtend } from './ops/vertex/trim-extend.ts';
export { extendLine, insertVertex, missingVertex, moveVertex, moveVertices } from './ops/vertex/vertex-edits.ts';
export { compareSnaps, type SnapKind, type SnapMatch } from './snapping/snap.ts';
export { SnapIndex } from './snapping/snap-index.ts';
export { type SnapToOptions, snapToGeometries } from './snapping/snap-to-geometries.ts';
export { Tracer } from './snapping/tracer.ts';
export { cleanCoverage } from './topology/clean/clean-coverage.ts';
export { follow, type Lead } from './topology/follow/follow.ts';
export { isValid, validityProblem } from './validity/validity.ts';
