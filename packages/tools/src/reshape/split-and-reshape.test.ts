import { coverageGaps } from '@metes/geometry';
import { describe, expect, test } from 'vitest';
import {
  areas,
  draw,
  drive,
  EAST_SQUARE,
  layerOf,
  lock,
  previewed,
  rounded,
  SQUARE,
  verticesOf,
} from '../testing/drive.ts';

const topological = { snapping: { topological: true } };
const squares = () => drive({ a: layerOf('POLYGON', SQUARE, EAST_SQUARE) });

describe('Split features', () => {
  test('cuts all that the line crosses, as previewed, and the larger piece keeps the key', async () => {
    const user = squares();
    await user.run('split-features').click(-1, 3).move(21, 3);
    const preview = previewed(user);
    await draw(user, [21, 3]);
    expect([areas(user), user.wkt().sort()]).toEqual([[70, 70, 30, 30], preview.sort()]);
  });

  test('with a selection cuts only that, and says so when it misses', async () => {
    const user = squares();
    await draw(user.click(15, 5).run('split-features'), [3, -1], [3, 11]).key('Escape');
    expect(user.host.notices).toEqual([expect.stringMatching(/Nothing was cut.*Only selected/)]);
    await draw(user, [-1, 3], [21, 3]);
    expect(areas(user)).toEqual([100, 70, 30]);
    await draw(user, [16, -1], [16, 11]);
    expect(areas(user).sort((a, b) => a - b)).toEqual([12, 18, 28, 42, 100]);
  });

  describe('along a boundary whose vertices are rounded to the millimetre', () => {
    const parcels = () =>
      drive({
        a: layerOf(
          'POLYGON',
          'POLYGON ((0 0, 7 1.488, 13 2.763, 20 4.251, 20 20, 0 20, 0 0))',
          'POLYGON ((0 0, 0 -20, 20 -20, 20 4.251, 13 2.763, 7 1.488, 0 0))',
        ),
      });

    test('cuts off no hairline', async () => {
      const user = parcels();
      await draw(user.run('split-features'), [0, 0], [16.5, 3.507]);
      expect([user.features().length, user.host.notices]).toEqual([2, [expect.stringMatching(/Nothing was cut/)]]);
    });

    test('still cuts where the line leaves it', async () => {
      const user = parcels();
      await draw(user.run('split-features'), [0, 0], [16.5, 3.507], [16.5, 25]);
      expect(areas(user).map(Math.round)).toEqual([301, 443, 56]);
    });
  });

  test('reaches features that are not loaded', async () => {
    const user = drive({ a: { geometryType: 'POLYGON', unloaded: [SQUARE] } });
    await draw(user.run('split-features'), [3, -1], [3, 11]).run('save-edits');
    expect([user.features().map(({ id }) => id), areas(user)]).toEqual([
      [1, 101],
      [70, 30],
    ]);
  });

  //  +---+------+
  //  |   |  ___/|
  //  |___*-/    |
  //  +----------+
  test('twice leaves the junction in all three pieces, and no gap', async () => {
    const user = drive({ a: layerOf('POLYGON', SQUARE) }, topological);
    await draw(user.run('split-features'), [0, 3], [10, 4]);
    await draw(user, [10 / 3, 11], [10 / 3, 2]);
    const junctions = [0, 1, 2].map((nth) => verticesOf(user, 'a', nth).find(([x, y]) => x > 0 && x < 10 && y < 10));
    expect(junctions).toEqual(Array(3).fill(junctions[0]));
    expect(rounded([junctions[0]])).toEqual([[3.333333, 3.333333]]);
    expect(areas(user).reduce((a, b) => a + b)).toBeCloseTo(100, 5);
    expect(coverageGaps(user.features().map(({ geometry }) => geometry))).toEqual([]);
  });

  test('at one click on a vertex keeps Z and M', async () => {
    const user = drive({ a: layerOf('LINESTRING ZM', 'LINESTRING ZM (100 100 10 20, 110 110 11 21, 120 120 12 22)') });
    await user.run('split-features').click(110.1, 110);
    expect(user.wkt()).toEqual([
      'LINESTRING ZM (100 100 10 20, 110 110 11 21)',
      'LINESTRING ZM (110 110 11 21, 120 120 12 22)',
    ]);
  });

  test('at a lone point on a segment cuts there', async () => {
    const user = drive({ a: layerOf('LINESTRING M', 'LINESTRING M (0 0 0, 10 0 100)') });
    await draw(user.run('split-features'), [7, 0.1]);
    expect(user.wkt()).toEqual(['LINESTRING M (0 0 0, 7 0 70)', 'LINESTRING M (7 0 70, 10 0 100)']);
  });

  test('gives a neighbour the Z of its own edge', async () => {
    const west = 'POLYGON Z ((0 0 0, 10 0 0, 10 10 10, 0 10 10, 0 0 0))';
    const user = drive(
      { a: layerOf('POLYGON Z', west, 'POLYGON Z ((10 0 0, 20 0 0, 20 10 10, 10 10 10, 10 0 0))') },
      topological,
    );
    await draw(user.run('split-features'), [-1, 5], [11, 5]);
    expect(user.wkt()[1]).toBe('POLYGON Z ((10 0 0, 20 0 0, 20 10 10, 10 10 10, 10 5 5, 10 0 0))');
  });

  test("follows each field's policy, and shares add up", async () => {
    const fields = [
      { name: 'code', type: 'text', unique: true },
      { name: 'use', type: 'text' },
      { name: 'state', type: 'text', default: 'new', splitPolicy: 'default' },
      { name: 'note', type: 'text', splitPolicy: 'unset' },
      { name: 'value', type: 'real', splitPolicy: 'ratio' },
      { name: 'trees', type: 'integer', splitPolicy: 'ratio' },
    ];
    const properties = { code: 'A', use: 'farm', state: 'old', note: 'n', value: 200, trees: 5 };
    const user = drive({ a: { ...layerOf('POLYGON', { wkt: SQUARE, properties }), fields } });
    await draw(user.run('split-features'), [3, -1], [3, 11]);
    expect(user.features().map((each) => each.properties)).toEqual([
      { ...properties, value: 140, trees: 4 },
      { code: null, use: 'farm', state: 'new', note: null, value: 60, trees: 1 },
    ]);
  });
});

test('Split parts keeps the untouched parts, and needs a multi-part layer', async () => {
  const user = drive({
    a: layerOf('MULTILINESTRING', 'MULTILINESTRING ((0 0, 10 0), (0 5, 10 5), (0 9, 10 9))'),
    b: layerOf('POLYGON'),
  });
  await draw(user.run('split-parts'), [4, -1], [4, 1]).activate('b').run('split-parts');
  expect(user.wkt('a')).toEqual(['MULTILINESTRING ((0 0, 4 0), (4 0, 10 0), (0 5, 10 5), (0 9, 10 9))']);
  expect(user.host.notices).toEqual([expect.stringContaining('Use Split features')]);
});

describe('Reshape features', () => {
  test('moves a shared boundary on both sides', async () => {
    const user = squares();
    await draw(user.run('reshape'), [10, 2], [13, 2], [13, 8], [10, 8]);
    expect(areas(user)).toEqual([118, 82]);
  });

  test('interpolates Z and M, unless a Z is typed', async () => {
    const user = drive({ a: layerOf('LINESTRING ZM', 'LINESTRING ZM (0 0 10 0, 10 0 20 100)') });
    await draw(user.run('reshape'), [2, 0], [5, 4], [8, 0]);
    expect(verticesOf(user)[2]).toEqual([5, 4, 15, 50]);
    await draw(
      user
        .run('undo')
        .click(2, 0)
        .step(lock({ z: 7 })),
      [5, 4],
      [8, 0],
    );
    expect(verticesOf(user)[2]).toEqual([5, 4, 7, 50]);
  });

  test('extends the line that it starts from, and asks which if several end there', async () => {
    const user = drive({
      a: layerOf('LINESTRING', 'LINESTRING (0 0, 10 0)', 'LINESTRING (0 0, 0 5)', 'LINESTRING (15 5, 20 5)'),
    });
    await draw(user.run('reshape'), [10, 0], [15, 5]);
    await draw(user, [0, 0], [-3, -3]);
    expect(user.wkt()).toEqual(['LINESTRING (0 0, 10 0, 15 5)', 'LINESTRING (0 0, 0 5)', 'LINESTRING (15 5, 20 5)']);
    expect(user.host.notices).toEqual([expect.stringContaining('Select the one')]);
  });

  test('from a junction leaves the line that only ends there', async () => {
    const user = drive({ a: layerOf('LINESTRING', 'LINESTRING (0 0, 10 0)', 'LINESTRING (0 0, -5 0)') });
    await draw(user.run('reshape'), [0, 0], [3, 3], [6, 0]);
    expect(user.wkt()).toEqual(['LINESTRING (0 0, 3 3, 6 0, 10 0)', 'LINESTRING (0 0, -5 0)']);
  });
});
