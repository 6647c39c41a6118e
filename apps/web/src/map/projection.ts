import type { CrsDefinition } from '@metes/model';
import { register } from 'ol/proj/proj4.js';
import { get, type Projection } from 'ol/proj.js';
import View from 'ol/View.js';
import proj4 from 'proj4';

/** OpenLayers needs the definition for the scale bar and to warp backgrounds. Features come to it converted. */
export function projectionOf({ code, proj4: definition }: CrsDefinition): Projection {
  if (!get(code)) {
    proj4.defs(code, definition);
    register(proj4);
  }
  return get(code) as Projection;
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
