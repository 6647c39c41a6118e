import { describe, expect, test } from 'vitest';
import { box, EAST, WEST } from '../testing/ground.ts';
import { createTestProject } from '../testing/test-project.ts';

/** The layer `a` has the rule, and `b` is what it may name. Keys count from 1 in each. */
async function setUp(rule, own, others = []) {
  const layers = ['a', 'b'].map((id) => ({ id, geometryType: 'GEOMETRY', fields: [] }));
  const project = await createTestProject(layers);
  const { owner, path, commit } = project;
  const inserts = (layer, shapes) => shapes.map((geometry) => ({ op: 'insert', layer, geometry }));
  await commit([...inserts('a', own), ...inserts('b', others)]);
  await owner.patch(`${path}/layers/a`, { rules: [{ id: 'r', ...rule }] });
  return {
    ...project,
    /** The sizes of the breaches that stop the edits. */
    async refusals(...edits) {
      const { status, body } = await owner.send('POST', `${path}/commits`, { edits, dryRun: true });
      if (status === 200) return [];
      expect([status, body.code]).toEqual([422, 'rule_broken']);
      return body.errors.map(({ finding }) => finding.amount);
    },
    check: async () =>
      (await owner.post(`${path}/layers/a/check`)).findings.map(({ ids, amount }) => `${ids}: ${amount}`),
  };
}

function once(make) {
  const made = [];
  return () => (made[0] ??= make());
}

const add = (geometry, layer = 'a') => ({ op: 'insert', layer, geometry });
const set = (id, geometry, layer = 'a') => ({ op: 'update', layer, id, geometry });
const drop = (id, layer = 'a') => ({ op: 'delete', layer, id });

const GRID = [0, 10, 20].flatMap((y) => [0, 10, 20].map((x) => box(x, y, x + 10, y + 10)));
const BULGE = 'CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 -10, 5 0, 0 10), (0 10, -20 10, -20 -10, 0 -10)))';
const DENT = 'CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 10, 5 0, 0 -10), (0 -10, 20 -10, 20 10, 0 10)))';
const ROAD = 'LINESTRING (0 0, 20 0)';

/* Each scene keeps its rule. Each row has what it is about, the sizes of the breaches that it makes, and its edits. */
const SCENES = [
  [
    'noOverlap',
    [{ type: 'noOverlap' }, [WEST, EAST]],
    ['a neighbour that only touches', [], add(box(-20, 10, 20, 20))],
    ['one on top of two', ['10 m²', '10 m²'], add(box(-5, 8, 5, 20))],
    ['one inside another', ['4 m²'], add(box(2, 2, 4, 4))],
    ['a twin', ['400 m²'], add(EAST)],
    ['two new ones on each other', ['1 m²'], add(box(30, 0, 32, 1)), add(box(31, 0, 33, 1))],
    ['a millimetre, which is rounding', [], set(1, box(-20, -10, 0.001, 10))],
    ['a centimetre', ['0.2 m²'], set(1, box(-20, -10, 0.01, 10))],
    [
      'a small corner at the end of a long hairline',
      [expect.any(String)],
      set(1, 'POLYGON ((-20 -10, 0.0001 -10, 0.0001 9.98, 0.02 9.98, 0.02 10, -20 10, -20 -10))'),
    ],
    ['both sides of a boundary moved together', [], set(1, box(-20, -10, 5, 10)), set(2, box(5, -10, 20, 10))],
    ['ground that the same batch frees', [], add(EAST), drop(2)],
  ],
  [
    'noOverlap with a tolerance',
    [{ type: 'noOverlap', tolerance: 0.05 }, [WEST, EAST]],
    ['less than it', [], set(1, box(-20, -10, 0.04, 10))],
    ['more than it', ['1.2 m²'], set(1, box(-20, -10, 0.06, 10))],
  ],
  [
    'noOverlap with arcs',
    [{ type: 'noOverlap' }, [BULGE, DENT]],
    ['the same arc by another middle', [], set(1, BULGE.replace('5 0,', '4.5 3.5,'))],
    ['a deeper arc', ['7.71 m²'], set(1, BULGE.replace('5 0,', '5.5 0,'))],
    ['what lies between the arc and its chord', ['1 m²'], drop(2), add(box(3, 0, 4, 1))],
  ],
  [
    'noOverlap across layers',
    [{ type: 'noOverlap', layer: 'b' }, [WEST], [EAST]],
    ['its own layer on itself', [], add(WEST)],
    ['its own layer on the other', ['20 m²'], set(1, box(-20, -10, 1, 10))],
    ['the other layer on its own', ['4 m²'], add(box(-4, 0, -2, 2), 'b')],
  ],
  [
    'noGaps',
    [{ type: 'noGaps' }, GRID],
    ['deleting the middle', ['100 m²'], drop(5)],
    ['deleting a corner', [], drop(1)],
    ['deleting one on the side', [], drop(2)],
    ['a hole', ['4 m²'], set(1, 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 4 2, 4 4, 2 4, 2 2))')],
    ['drawing back from the outside', [], set(2, box(10, 3, 20, 10))],
    ['drawing back from a neighbour', ['5 m²'], set(1, box(0, 0, 9.5, 10))],
    ['drawing back a long way', ['60 m²'], set(1, box(0, 0, 4, 10))],
    ['a wedge that opens to the outside', ['5 m²'], set(1, 'POLYGON ((0 0, 9 0, 10 10, 0 10, 0 0))')],
    ['both drawing back', ['5 m²', '5 m²'], set(1, box(0, 0, 9.5, 10)), set(2, box(10.5, 0, 20, 10))],
    ['sliding a corner along the shared boundary', [], set(1, 'POLYGON ((0 0, 10 2, 10 10, 0 10, 0 0))')],
    ['a split', [], set(5, box(10, 10, 13, 20)), add(box(13, 10, 20, 20))],
    ['a split that loses a strip', ['1 m²'], set(5, box(10, 10, 13, 20)), add(box(13.1, 10, 20, 20))],
    ['a new one apart', [], add(box(30.5, 0, 40, 10))],
    [
      'a new one that closes a ring',
      ['50 m²'],
      add('POLYGON ((30 0, 40 0, 40 30, 30 30, 30 20, 35 20, 35 10, 30 10, 30 0))'),
    ],
    [
      'a ring that several close together',
      ['100 m²'],
      add(box(30, 0, 50, 10)),
      add(box(30, 20, 50, 30)),
      add(box(40, 10, 50, 20)),
    ],
    ['a gap with a hairline to the outside', ['100 m²'], drop(5), set(2, box(10.0005, 0, 20, 10))],
  ],
  [
    'noGaps around a lake',
    [
      { type: 'noGaps' },
      [box(0, 0, 5000, 10), box(0, 10, 10, 5000), box(4990, 10, 5000, 5000), box(10, 4990, 2500, 5000)],
    ],
    ['one that leaves it open', [], add(box(2500, 4990, 4900, 5000))],
    ['one that closes it', ['24,800,400 m²'], add(box(2500, 4990, 4990, 5000))],
  ],
  [
    'noDuplicates',
    [{ type: 'noDuplicates' }, [WEST, ROAD, 'POINT (1 1)', BULGE]],
    [
      'a ring that starts elsewhere, with a further vertex',
      [''],
      add('POLYGON ((0 10, 0 0, 0 -10, -20 -10, -20 10, 0 10))'),
    ],
    ['a line the other way', [''], add('LINESTRING (20 0, 0 0)')],
    ['a point a millimetre off', [''], add('POINT (1.001 1)')],
    ['an arc by another middle', [''], add(BULGE.replace('5 0,', '4.5 3.5,'))],
    ['a point a centimetre off', [], add('POINT (1.01 1)')],
    ['the same bounds', [], add('POLYGON ((-20 -10, 0 -10, 0 10, -20 -10))')],
  ],
  [
    'singlePart',
    [{ type: 'singlePart' }, [WEST]],
    ['one part in a multi type', [], add('MULTIPOINT ((1 1))')],
    ['two', ['2 parts'], add('MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))')],
  ],
  [
    'within',
    [{ type: 'within', layer: 'b' }, [box(2, 2, 6, 6)], [WEST, EAST]],
    ['on the boundary', [], add(box(0, 0, 5, 10)), add('POINT (20 0)'), add('LINESTRING (0 10, 20 10)')],
    ['across two', ['4 m²'], add(box(-2, 0, 5, 2))],
    ['a line across two', ['3 m'], add('LINESTRING (-3 0, 9 0)')],
    ['a point outside', ['1 point'], add('POINT (21 0)')],
    ['deleting what it lies in', ['16 m²'], drop(2, 'b')],
    ['splitting what it lies in', ['4 m²'], set(2, box(0, -10, 3, 10), 'b'), add(box(3, -10, 20, 10), 'b')],
  ],
  [
    'coveredBy',
    [{ type: 'coveredBy', layer: 'b' }, [box(-2, 2, 6, 6)], [BULGE, DENT]],
    ['across two', [], add(box(-2, -5, 8, -2)), add('LINESTRING (-3 0, 9 0)')],
    ['out of both', ['6 m²'], add(box(-2, 8, 4, 11))],
    ['a curve that leaves them', [expect.stringMatching(/ m$/)], add('CIRCULARSTRING (-5 9, 0 12, 5 9)')],
    ['deleting one of them', [expect.stringMatching(/ m²$/)], drop(1, 'b')],
  ],
  [
    'boundaryOn',
    [{ type: 'boundaryOn', layer: 'b' }, [box(-20, -10, 20, 10)], [BULGE, DENT]],
    ['along an arc', [], add(DENT), add('CIRCULARSTRING (4.5 3.5, 5 0, 0 -10)')],
    ['along its chord', [expect.stringMatching(/^(20|19\.\d+) m$/)], add(WEST)],
    ['moving what it is on', ['60 m'], drop(2, 'b')],
  ],
  [
    'onLine',
    [
      { type: 'onLine', layer: 'b' },
      ['POINT (7 0)'],
      [ROAD, 'CIRCULARSTRING (0 30, 10 40, 20 30)', box(100, 0, 110, 10)],
    ],
    ['on an arc, and on a boundary', [], add('POINT (16 38)'), add('POINT (105 10)')],
    ['beside the line', ['0.25 m'], add('POINT (3 0.25)')],
    ['inside a polygon', ['5 m'], add('POINT (105 5)')],
    ['far from all', ['over 50 m'], add('POINT (500 500)')],
    ['moving the line', ['2 m'], set(1, 'LINESTRING (0 2, 20 2)', 'b')],
  ],
  [
    'containsOne',
    [{ type: 'containsOne', layer: 'b' }, [WEST, EAST], ['POINT (-5 0)', 'POINT (5 0)']],
    ['a second', ['2 features'], add('POINT (6 6)', 'b')],
    ['one on the boundary', [], add('POINT (0 0)', 'b')],
    ['moving one to the other', ['2 features', 'no feature'], set(1, 'POINT (8 8)', 'b')],
    ['a new one with its point', [], add(box(20, 0, 30, 10)), add('POINT (25 5)', 'b')],
    ['a new one without', ['no feature'], add(box(20, 0, 30, 10))],
  ],
  [
    'noDangles',
    [{ type: 'noDangles' }, ['LINESTRING (0 0, 20 0, 20 20)', 'LINESTRING (20 20, 0 20, 0 0)']],
    ['from edge to edge', [], add('LINESTRING (7 0, 7 20)')],
    ['a loop on a stalk', [], add('LINESTRING (7 0, 7 10, 10 10, 7 5)')],
    ['falling short', ['0.5 m'], add('LINESTRING (7 0, 7 19.5)')],
    ['running over', ['1 m'], add('LINESTRING (7 0, 7 21)')],
    ['deleting what it ends on', ['over 50 m', 'over 50 m'], drop(2)],
  ],
  [
    'noCrossings',
    [{ type: 'noCrossings' }, [ROAD]],
    ['ending on it, and at its end', [], add('LINESTRING (5 0, 5 5)'), add('LINESTRING (20 -5, 20 5)')],
    ['across it', [''], add('LINESTRING (5 -5, 5 5)')],
    ['across it at a vertex', [''], add('LINESTRING (5 -5, 5 0, 6 5)')],
    ['an arc across it twice', ['', ''], add('CIRCULARSTRING (2 -2, 10 3, 18 -2)')],
  ],
  [
    'endsOn',
    [{ type: 'endsOn', layer: 'b' }, [ROAD], ['POINT (0 0)', 'POINT (20 0)', 'POINT (20 9)']],
    ['from point to point', [], add('LINESTRING (20 0, 25 5, 20 9)')],
    ['one end beside its point', ['1 m'], add('LINESTRING (20 0, 20 8)')],
    ['moving a point alone', ['3 m'], set(1, 'POINT (0 3)', 'b')],
    ['moving it with the end', [], set(1, 'POINT (0 3)', 'b'), set(1, 'LINESTRING (0 3, 20 0)')],
  ],
];

describe.each(SCENES)('%s', (_, scene, ...rows) => {
  const shared = once(() => setUp(...scene));

  test('the scene has no findings', async () => {
    expect(await (await shared()).check()).toEqual([]);
  });

  test.each(rows.map(([about, amounts, ...edits]) => ({ about, amounts, edits })))(
    '$about',
    async ({ amounts, edits }) => {
      expect((await (await shared()).refusals(...edits)).sort()).toEqual(amounts);
    },
  );
});

/* These scenes have broken their rules from the start. */
const DIRTY = [
  [
    'an old overlap',
    [{ type: 'noOverlap' }, [box(-20, -10, 1, 10), EAST]],
    ['1,2: 20 m²'],
    ['work elsewhere on the same feature', [], set(1, box(-25, -10, 1, 10))],
    ['making it smaller', [], set(1, box(-20, -10, 0.5, 10))],
    ['making it larger', ['40 m²'], set(1, box(-20, -10, 2, 10))],
    ['splitting through it', [], set(1, box(-20, -10, 1, 0)), add(box(-20, 0, 1, 10))],
    ['moving both features', [], set(1, box(80, -10, 101, 10)), set(2, box(100, -10, 120, 10))],
    ['a third feature on the same ground', ['1 m²', '1 m²'], add(box(0, 0, 1, 1))],
    ['trading it for a smaller one with another', ['1 m²'], set(1, WEST), add(box(19, 0, 22, 1))],
  ],
  [
    'an old gap',
    [{ type: 'noGaps' }, GRID.toSpliced(4, 1)],
    ['2,4,5,7: 100 m²'],
    ['filling a part of it', [], add(box(10, 10, 15, 20))],
    ['cutting it in two', [], add(box(14, 10, 16, 20))],
    ['splitting a neighbour', [], set(2, box(10, 0, 15, 10)), add(box(15, 0, 20, 10))],
    ['making it larger', ['110 m²'], set(2, box(10, 0, 20, 9))],
  ],
  [
    'an old crack',
    [{ type: 'noGaps' }, [WEST, box(0.2, -10, 20, 10)]],
    ['1,2: 4 m²'],
    ['making it narrower', [], set(2, box(0.1, -10, 20, 10))],
    ['making it wider', ['2 m²'], set(2, box(0.3, -10, 20, 10))],
  ],
  [
    'old loose ends',
    [{ type: 'noDangles' }, [ROAD, 'LINESTRING (0 0, 0 20)']],
    ['1: 20 m', '2: 20 m'],
    ['moving one', [], set(1, 'LINESTRING (0 0, 30 0)')],
    ['turning the line round', [], set(1, 'LINESTRING (20 0, 0 0)')],
    ['splitting the line', [], set(1, 'LINESTRING (0 0, 12 0)'), add('LINESTRING (12 0, 20 0)')],
    ['parting the ends that met', ['1 m', '1 m'], set(1, 'LINESTRING (1 0, 20 0)')],
  ],
  [
    'loose ends that miss by more and by less',
    [
      { type: 'noDangles', upTo: 2 },
      [ROAD, 'LINESTRING (5 1, 5 9)', 'LINESTRING (9 0.001, 9 9)', 'LINESTRING (15 0.1, 15 9)'],
    ],
    ['4: 0.1 m', '2: 1 m'],
  ],
  [
    'a point that was off its line',
    [{ type: 'onLine', layer: 'b' }, ['POINT (5 3)', 'POINT (900 900)'], [ROAD]],
    ['2: over 50 m', '1: 3 m'],
    ['moving it nearer', [], set(1, 'POINT (8 1)')],
    ['moving it farther', ['6 m'], set(1, 'POINT (5 6)')],
    ['bringing the far one into sight', [], set(2, 'POINT (5 30)')],
  ],
  [
    'a feature of three parts',
    [{ type: 'singlePart' }, ['MULTIPOINT ((0 0), (1 1), (2 2))']],
    ['1: 3 parts'],
    ['moving it', [], set(1, 'MULTIPOINT ((5 5), (6 6), (7 7))')],
    ['a fourth', ['4 parts'], set(1, 'MULTIPOINT ((0 0), (1 1), (2 2), (3 3))')],
  ],
];

describe.each(DIRTY)('%s', (_, scene, findings, ...rows) => {
  const shared = once(() => setUp(...scene));

  test('is found by a check', async () => {
    expect(await (await shared()).check()).toEqual(findings);
  });

  test.each(rows.map(([about, amounts, ...edits]) => ({ about, amounts, edits })))(
    '$about',
    async ({ amounts, edits }) => {
      expect((await (await shared()).refusals(...edits)).sort()).toEqual(amounts);
    },
  );
});
