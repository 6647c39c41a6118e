import type { Box } from '@metes/geometry';
import { sql } from 'kysely';
import { isListedInDegrees } from './crs/listed-crs.ts';
import type { StoredLayer } from './stored-layer.ts';
import { geometryOf, type Sql } from './table-sql.ts';

/* Finding what lies across 180°. */

/** In degrees. Elsewhere a search is spared the second look into the index. */
const NEAR_SEAM = 150;

/** A shape of one part that crosses 180° is stored with longitudes past it, so -179.9 is looked for at 180.1 too. */
export function boxesRoundTheGlobe({ crs, geography }: StoredLayer, box: Box): Box[] {
  const [west, south, east, north] = box;
  const isNear = west < -NEAR_SEAM && west >= -180 && east <= 180;
  return isNear && crs && !geography && isListedInDegrees(crs) ? [box, [west + 360, south, east + 360, north]] : [box];
}

/**
 * An edge of a `geography` takes the short way round. So a wide one is also read with its longitudes from 0 to 360, and
 * counts in whichever reading is shorter. One that is wide in both may lie round a pole, which only the sphere can tell.
 */
export function geographyMeets(layer: StoredLayer, shape: Sql): Sql {
  const plain = geometryOf(layer);
  const shifted = sql`ST_ShiftLongitude(${plain})`;
  const isWide = (geometry: Sql): Sql => sql`ST_XMax(${geometry}) - ST_XMin(${geometry}) > 180`;
  const outline = (geometry: Sql): Sql => sql`ST_Length(${geometry}) + ST_Perimeter(${geometry})`;
  const corner = sql`ST_SetSRID(ST_Point(
    greatest(-180, least(180, ST_XMin(${shape}))), greatest(-90, least(90, ST_YMin(${shape})))), 4326)::geography`;
  return sql`case when not ${isWide(plain)} then ST_DWithin(${plain}, ${shape}, 0)
    else case when ${outline(shifted)} < ${outline(plain)}
      then ST_DWithin(${shifted}, ${shape}, 0) or ST_DWithin(${shifted}, ST_Translate(${shape}, 360, 0), 0)
      else ST_DWithin(${plain}, ${shape}, 0) end
    or ${isWide(shifted)} and ST_DWithin(ST_SetSRID(${plain}, 4326)::geography, ${corner}, 0, false) end`;
}
