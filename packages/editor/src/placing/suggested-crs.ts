import { createTransform, hasTrueGrid, WGS84 } from '@metes/model';
import type { Stores } from '../editor.ts';

/** A CRS to draw by distance in, if the map's is none: the active layer's, or else the UTM zone of the view. */
export function suggestedCrs({ project }: Stores<'project'>): string | null {
  const map = project.crs(project.mapCrs.value);
  if (hasTrueGrid(map)) return null;
  const own = project.activeLayer.value?.crs;
  if (own && hasTrueGrid(project.crs(own))) return own;
  const [left, bottom, right, top] = project.viewport.value.box;
  const [longitude, latitude] = createTransform(map, WGS84)([(left + right) / 2, (bottom + top) / 2]);
  if (!Number.isFinite(longitude + latitude)) return null;
  if (latitude > 84 || latitude < -80) return latitude > 0 ? 'EPSG:5041' : 'EPSG:5042';
  const zone = (((Math.floor((longitude + 180) / 6) % 60) + 60) % 60) + 1;
  return `EPSG:${(latitude < 0 ? 32700 : 32600) + zone}`;
}
