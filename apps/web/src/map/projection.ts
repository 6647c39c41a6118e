import { type CrsDefinition, createTransform, metresPerUnit, projectionRefusal, WGS84 } from '@metes/model';
import Projection from 'ol/proj/Projection.js';
import { addCoordinateTransforms, addProjection, get } from 'ol/proj.js';
import View from 'ol/View.js';

const WEB_MERCATOR: CrsDefinition = {
  code: 'EPSG:3857',
  name: 'WGS 84 / Pseudo-Mercator',
  proj4: '+proj=merc +a=6378137 +b=6378137 +nadgrids=@null',
  geographic: false,
};

/** OpenLayers has the first two itself. */
const known = new Map([WGS84, WEB_MERCATOR].map((crs) => [crs.code, crs]));

function coordinateTransform(from: CrsDefinition, to: CrsDefinition): (coordinate: number[]) => number[] {
  return ([x, y]) => [...createTransform(from, to)([x, y])];
}

function register(crs: CrsDefinition): void {
  const isTied = !projectionRefusal(crs);
  const projection = new Projection({
    code: crs.code,
    units: crs.geographic ? 'degrees' : 'm',
    metersPerUnit: metresPerUnit(crs),
    // A WMS request has its box in this order.
    axisOrientation: crs.northFirst ? 'neu' : 'enu',
    getPointResolution: isTied ? undefined : (resolution): number => resolution,
  });
  addProjection(projection);
  for (const other of known.values()) {
    addCoordinateTransforms(projection, other.code, coordinateTransform(crs, other), coordinateTransform(other, crs));
  }
  known.set(crs.code, crs);
}

/** OpenLayers needs it for the scale bar and to warp backgrounds and overviews. Features come to it converted. */
export function projectionOf(crs: CrsDefinition): Projection {
  if (!known.has(crs.code)) register(crs);
  return get(crs.code) as Projection;
}

/** From ten micrometres a pixel to the whole world, with no snapping to zoom levels. */
export function createView(crs: CrsDefinition): View {
  const unitsPerMetre = crs.geographic ? 1e-5 : 1;
  return new View({
    projection: projectionOf(crs),
    center: [0, 0],
    resolution: 40_000 * unitsPerMetre,
    minResolution: 1e-5 * unitsPerMetre,
    maxResolution: 200_000 * unitsPerMetre,
    multiWorld: true,
    extent: [-Infinity, -Infinity, Infinity, Infinity],
    enableRotation: false,
  });
}
