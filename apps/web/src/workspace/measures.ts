import { area, type Geometry, length, segmentize } from '@metes/geometry';
import { type CrsDefinition, groundPlane, isInFeet, transformGeometry, unitName } from '@metes/model';

function figure(value: number, unit: string): string {
  return `${value.toLocaleString('en', { maximumFractionDigits: 2, minimumFractionDigits: 2 })} ${unit}`;
}

/** Degrees are no length, so those are measured in a projection centred on the shape, which is true to the ellipsoid. */
function flatten(geometry: Geometry, crs: CrsDefinition, projection: 'laea' | 'aeqd'): Geometry {
  const plane = crs.geographic && groundPlane(crs, geometry.parts[0].paths[0].points[0], projection);
  return (plane && transformGeometry(segmentize(geometry), plane)) || geometry;
}

/** Labelled figures of a geometry in its own CRS: on the grid where that is projected. */
export function describeMeasures(geometry: Geometry, crs: CrsDefinition): [label: string, text: string][] {
  const [part] = geometry.parts;
  if (!part) return [];
  if (geometry.parts.every(({ kind }) => kind === 'point')) {
    const decimals = crs.geographic ? 8 : 3;
    return geometry.parts.length > 1
      ? []
      : [['Position', part.paths[0].points[0].map((each) => each.toFixed(decimals)).join(', ')]];
  }
  const unit = crs.geographic ? 'm' : isInFeet(crs) ? 'ft' : unitName(crs);
  const size = area(flatten(geometry, crs, 'laea'));
  const way = length(flatten(geometry, crs, 'aeqd'));
  const long = unit === 'm' && way >= 1e5 ? figure(way / 1e3, 'km') : figure(way, unit);
  if (part.kind !== 'polygon') return [['Length', long]];
  return [
    ['Area', unit === 'm' && size >= 1e7 ? figure(size / 1e6, 'km²') : figure(size, `${unit}²`)],
    ['Perimeter', long],
  ];
}
