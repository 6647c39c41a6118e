export { type Arc, arcThrough } from './arc.ts';
export { boxAround, boxContains, boxesIntersect, boxOf, growBox, unionOfBoxes } from './box.ts';
export { closePath, fromParts, lineString, mapPaths, point, polygon, toMulti, withParts } from './construct.ts';
export { fitToType } from './fit.ts';
export { formatWkt } from './formats/format-wkt.ts';
export { fromGeoJson, type GeoJsonGeometry, toGeoJson } from './formats/geojson.ts';
export { parseWkt } from './formats/parse-wkt.ts';
export { formatWkb, parseWkb } from './formats/wkb.ts';
export type * from './geometry.ts';
export { lineCrossing } from './line-crossing.ts';
export { containsPoint, distanceTo, intersectsBox } from './locate.ts';
export { area, bounds, centroid, length, signedArea } from './measure.ts';
export { distance, interpolate, isClosed, placeKey, samePlace, side, withXY } from './position.ts';
export * from './refusal.ts';
export { nearestOnSegment, pathSegments, pointOnSegment, type Segment, segmentLength } from './segment.ts';
export { pathChords, segmentize } from './segmentize.ts';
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
export { isValid, type ValidityProblem, validityProblem } from './validity/validity.ts';
export {
  equalGeometries,
  equalPositions,
  forEachPath,
  forEachVertex,
  type MeasureDefaults,
  mapPositions,
  positionWithLayout,
  segmentsOf,
  type VertexAddress,
  vertexAddress,
  vertexAt,
  vertexCount,
  withLayout,
} from './vertices.ts';
