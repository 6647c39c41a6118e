import { type Box, boxesIntersect, formatWkt, growBox, overlapOfBoxes, type Position, polygon } from '@metes/geometry';
import { createTransform, isFinitePosition, transformBox, transformShape } from '@metes/model';
import { sql } from 'kysely';
import { problem } from '../../base/problem.ts';
import type { Db } from '../../db/database.ts';
import { measureLayer } from '../../store/measure-layer.ts';
import { meetsBox, meetsShape } from '../../store/read-features.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';
import { geometryOf, type Sql } from '../../store/table-sql.ts';
import type { OgcCrs } from './crs.ts';

const STEPS_PER_SIDE = 32;
/** A box up to this size keeps its shape in any projection that can hold it. */
const SMALL_BOX = { degrees: 5, metres: 500_000 };

/** With x first. A box across the antimeridian is two. */
function readBoxes(text: string, crs: OgcCrs): Box[] {
  const numbers = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  const [a, b, c, d] = numbers.length === 6 ? [0, 1, 3, 4].map((at) => numbers[at]) : numbers;
  const [west, south, east, north] = crs.northFirst ? [b, a, d, c] : [a, b, c, d];
  const isWellFormed = [4, 6].includes(numbers.length) && numbers.every(Number.isFinite) && south <= north;
  if (isWellFormed && west <= east) return [[west, south, east, north]];
  if (isWellFormed && crs.definition.geographic)
    return [
      [west, south, 180, north],
      [-180, south, east, north],
    ];
  throw problem('invalid_request.bbox');
}

/** Closed, with vertices along the sides, which bend in another CRS. */
function outline([west, south, east, north]: Box): Position[] {
  const corners = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  return Array.from({ length: 4 * STEPS_PER_SIDE + 1 }, (_, step): Position => {
    const side = Math.floor(step / STEPS_PER_SIDE);
    const from = corners[side];
    const to = corners[(side + 1) % 5];
    const share = step / STEPS_PER_SIDE - side;
    return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
  });
}

function isTame(box: Box, crs: OgcCrs, storage: OgcCrs): boolean {
  const limit = crs.definition.geographic ? SMALL_BOX.degrees : SMALL_BOX.metres;
  if (Math.max(box[2] - box[0], box[3] - box[1]) > limit) return false;
  const there = createTransform(crs.definition, storage.definition);
  const [x, y] = createTransform(storage.definition, crs.definition)(there([box[0], box[1]]));
  return Math.hypot(x - box[0], y - box[1]) < limit * 1e-6;
}

/** A projection garbles what lies far outside its area, so a large or distant box is first cut to the layer's extent. */
async function cutToLayer(
  db: Db,
  layer: StoredLayer,
  box: Box,
  crs: OgcCrs,
  storage: OgcCrs,
): Promise<Box | undefined> {
  const { extent } = await measureLayer(db, layer);
  const tight = extent && transformBox(extent, createTransform(storage.definition, crs.definition));
  if (!tight) return undefined;
  const reach = growBox(tight, 0.02 * Math.max(tight[2] - tight[0], tight[3] - tight[1], 0.01));
  return boxesIntersect(box, reach) ? overlapOfBoxes(box, reach) : undefined;
}

async function meetsForeignBox(db: Db, layer: StoredLayer, box: Box, crs: OgcCrs, storage: OgcCrs): Promise<Sql> {
  const isSafe = storage.definition.geographic || isTame(box, crs, storage);
  const cut = isSafe ? box : await cutToLayer(db, layer, box, crs, storage);
  const transform = createTransform(crs.definition, storage.definition);
  const ring = (cut ? outline(cut) : []).filter((place) => isFinitePosition(transform(place)));
  const shape = ring.length < 3 ? null : transformShape(polygon([ring]), transform);
  if (!shape) return sql`false`;
  const wkt = formatWkt(shape);
  return meetsShape(layer, sql`ST_GeomFromText(${wkt}, ${layer.mapping.geometry?.srid}::integer)`);
}

/** The condition for the `bbox` parameter. The standard has it match the features without a geometry too. */
export async function bboxCondition(
  db: Db,
  layer: StoredLayer,
  text: string,
  crs: OgcCrs,
  storage: OgcCrs,
): Promise<Sql> {
  const boxes = readBoxes(text, crs);
  const conditions: Sql[] = [sql`${geometryOf(layer)} is null`];
  for (const box of layer.mapping.geometry ? boxes : []) {
    const isStorage = crs.definition.code === storage.definition.code;
    conditions.push(isStorage ? meetsBox(layer, box) : await meetsForeignBox(db, layer, box, crs, storage));
  }
  return sql`(${sql.join(conditions, sql` or `)})`;
}
