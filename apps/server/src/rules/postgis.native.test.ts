import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { Random, seeds } from '../testing/random.ts';
import { createTestProject } from '../testing/test-project.ts';

/* Random shapes on whole metres touch, cross and coincide all the time. PostGIS says which of them break each rule. */

const MAKERS = {
  point: (place) => `POINT (${place()})`,
  line: (place) => `LINESTRING (${place()}, ${place(9)})`,
  polygon: (_, random) => {
    const [x, y, width, height] = [12, 12, 5, 5].map((most) => 1 + Math.floor(random.next() * most));
    const top = random.next() < 0.3 ? '' : `${x + width} ${y + height}, `;
    return `POLYGON ((${x} ${y}, ${x + width} ${y}, ${top}${x} ${y + height}, ${x} ${y}))`;
  },
};

const ENDS = 'ST_Boundary(a.geom)';
const near = (shape) => `(select ST_Buffer(ST_Collect(${shape}), 1e-6) from b)`;

/** The rule, what the two layers hold, and when the feature `a` breaks it. `o` is another feature of its layer. */
const CASES = [
  [
    { type: 'noOverlap' },
    'polygon',
    'point',
    "exists (select from a o where o.id <> a.id and ST_Relate(a.geom, o.geom, '2********'))",
  ],
  [
    { type: 'noOverlap', layer: 'b' },
    'polygon',
    'polygon',
    "exists (select from b where ST_Relate(a.geom, b.geom, '2********'))",
  ],
  [
    { type: 'noDuplicates' },
    'point',
    'point',
    'exists (select from a o where o.id <> a.id and ST_Equals(a.geom, o.geom))',
  ],
  [{ type: 'within', layer: 'b' }, 'point', 'polygon', 'not exists (select from b where ST_Covers(b.geom, a.geom))'],
  [{ type: 'within', layer: 'b' }, 'polygon', 'polygon', 'not exists (select from b where ST_Covers(b.geom, a.geom))'],
  [{ type: 'coveredBy', layer: 'b' }, 'polygon', 'polygon', `not ST_Covers(${near('geom')}, a.geom)`],
  [{ type: 'coveredBy', layer: 'b' }, 'line', 'polygon', `not ST_Covers(${near('geom')}, a.geom)`],
  [
    { type: 'boundaryOn', layer: 'b' },
    'polygon',
    'polygon',
    `not ST_Covers(${near('ST_Boundary(geom)')}, ST_Boundary(a.geom))`,
  ],
  [
    { type: 'onLine', layer: 'b' },
    'point',
    'line',
    'not exists (select from b where ST_DWithin(a.geom, b.geom, 1e-6))',
  ],
  [{ type: 'endsOn', layer: 'b' }, 'line', 'point', `not ST_Covers(${near('geom')}, ${ENDS})`],
  [
    { type: 'noDangles' },
    'line',
    'point',
    `not ST_Covers((select ST_Buffer(ST_Collect(o.geom), 1e-6) from a o where o.id <> a.id), ${ENDS})`,
  ],
  [{ type: 'noCrossings' }, 'line', 'point', 'exists (select from a o where ST_Crosses(a.geom, o.geom))'],
];

test.each(seeds(1).flatMap((seed) => CASES.map((each) => [each[0].type, each[1], seed, each])))(
  '%s of a %s is broken where PostGIS says so: seed %i',
  async (_, __, seed, [rule, own, other, condition]) => {
    const random = new Random(seed);
    const place = (from = 1) => `${from + Math.floor(random.next() * 8)} ${1 + Math.floor(random.next() * 16)}`;
    const make = (kind, count) => Array.from({ length: count }, () => MAKERS[kind](place, random));
    const shapes = { a: make(own, own === 'polygon' ? 14 : 60), b: make(other, 40) };
    const layers = ['a', 'b'].map((id) => ({ id, geometryType: 'GEOMETRY', fields: [] }));
    const { server, owner, path, commit } = await createTestProject(layers);
    await commit(layers.flatMap(({ id }) => shapes[id].map((geometry) => ({ op: 'insert', layer: id, geometry }))));

    const table = (id) =>
      sql`select id::integer, ST_GeomFromText(wkt) geom from unnest(${shapes[id]}::text[]) with ordinality t(wkt, id)`;
    const { rows } = await sql`with a as (${table('a')}), b as (${table('b')})
      select id from a where ${sql.raw(condition)} order by id`.execute(server.services.db);
    const { findings } = await owner.post(`${path}/layers/a/check`, { rules: [{ id: 'r', ...rule }] });
    const found = [...new Set(findings.flatMap(({ ids }) => ids))].sort((a, b) => a - b);
    expect(found).toEqual(rows.map(({ id }) => id));
    expect(found.length).toBeGreaterThan(0);
  },
);

test.each(seeds(2))('a commit is refused for a gap just when PostGIS finds more holes: seed %i', async (seed) => {
  const random = new Random(seed);
  const rules = [{ id: 'r', type: 'noGaps', tolerance: 0.001 }];
  const { server, owner, path } = await createTestProject([{ id: 'a', geometryType: 'POLYGON', fields: [], rules }]);
  const holesOf = async (shapes) => {
    const { rows } = await sql`
      with ground as (select ST_Union(ST_GeomFromText(wkt)) geom from unnest(${shapes}::text[]) wkt)
      select coalesce(ST_Area(ST_Difference(
        (select ST_Union(geom) from ST_Dump((select ST_Polygonize(ST_Node(ST_Boundary(geom))) from ground))), geom
      )), 0) area from ground`.execute(server.services.db);
    return rows[0].area;
  };
  const saved = [];
  const verdicts = new Set();
  for (let step = 0; step < 40; step++) {
    const geometry = MAKERS.polygon(undefined, random);
    const { status } = await owner.send('POST', `${path}/commits`, { edits: [{ op: 'insert', layer: 'a', geometry }] });
    expect(status, geometry).toBe((await holesOf([...saved, geometry])) > 1e-4 ? 422 : 201);
    if (status === 201) saved.push(geometry);
    verdicts.add(status);
  }
  expect(verdicts.size).toBe(2);
});
