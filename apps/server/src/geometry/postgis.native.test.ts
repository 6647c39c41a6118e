import { area, difference, formatWkb, formatWkt, intersection, isValid, merge, splitFeatures } from '@metes/geometry';
import { COUNTIES, SEEDED, scenes, validScenes } from '@metes/geometry/testing/shapes';
import { accepted } from '@metes/geometry/testing/wkt';
import fc from 'fast-check';
import { sql } from 'kysely';
import { expect, it } from 'vitest';
import { sharedServer } from '../testing/test-server.ts';

async function query(statement) {
  return (await statement.execute((await sharedServer()).services.db)).rows;
}

async function judgedDifferently(geometries) {
  const hex = geometries.map((geometry) => Buffer.from(formatWkb(geometry)).toString('hex'));
  const rows = await query(sql`
    select ST_AsText(wkb::geometry) as wkt
    from unnest(${hex}::text[], ${geometries.map(isValid)}::boolean[]) as t(wkb, valid)
    where ST_IsValid(wkb::geometry, 0) <> valid`);
  return rows.map(({ wkt }) => wkt);
}

it('agrees with PostGIS on which shapes are valid', async () => {
  const drawn = fc
    .sample(scenes, { ...SEEDED, numRuns: 3000 })
    .flatMap(({ first, second }) => [
      second,
      { ...first, type: 'MULTIPOLYGON', parts: [...first.parts, ...second.parts] },
    ]);
  expect(drawn.filter(isValid).length).toBeGreaterThan(300);
  expect(await judgedDifferently([...drawn, ...COUNTIES.map(({ geometry }) => geometry)])).toEqual([]);
});

it('repairs and splits into shapes that PostGIS finds valid', async () => {
  const results = fc.sample(validScenes, { ...SEEDED, numRuns: 500 }).flatMap(({ first, stroke }) => {
    const pieces = splitFeatures(first, stroke);
    return pieces.code === 'nothing_cut' ? [first] : [first, ...accepted(pieces)];
  });
  expect(await judgedDifferently(results)).toEqual([]);
});

it.each([
  ['ST_Union', (a, b) => merge([a, b])],
  ['ST_Difference', (a, b) => difference(a, [b])],
  ['ST_Intersection', (a, b) => intersection(a, [b])],
])('covers the same area as %s', async (name, overlay) => {
  const cases = fc.sample(validScenes, { ...SEEDED, numRuns: 500 }).map(({ first, second, size }) => {
    const result = overlay(first, second);
    const ours = result ? formatWkt(accepted(result)) : 'POLYGON EMPTY';
    return { a: formatWkt(first), b: formatWkt(second), ours, size, area: result ? area(result) : 0 };
  });
  const wrong = await query(sql`
    select a, b, ours
    from json_to_recordset(${JSON.stringify(cases)}::json) as t(a text, b text, ours text, size float8, area float8),
      ST_CollectionExtract(${sql.raw(name)}(a::geometry, b::geometry), 3) as theirs
    where not ST_IsValid(ours::geometry, 0)
      or abs(ST_Area(theirs) - area) > 1e-8 * size * size
      or ST_Area(ST_SymDifference(theirs, ours::geometry)) > 1e-8 * size * size`);
  expect(wrong).toEqual([]);
});
