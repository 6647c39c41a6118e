import { hasArcs, placeKey, segmentsOf } from '@metes/geometry';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Block, coverageFaults, nearMisses } from '../testing/block.ts';
import { enter } from '../testing/drive.ts';

// No side of a lot is straight, and no point that is snapped to one is exactly on it.
//
//  60 +--+--+--+
//     | 4| 5| 6|
//  30 +--+--+--+
//     | 1| 2| 3|
//   0 +--+--+--+
//     0 20 40 60
const UTM = { crs: 'EPSG:25832', mapCrs: 'EPSG:25832', origin: [567300, 5718400], unitsPerMetre: 1, decimals: 3 };
const GROUNDS = {
  UTM,
  'UTM to the last bit': { ...UTM, decimals: 12 },
  'a millimetre grid': { ...UTM, precision: 0.001 },
  'arcs on a centimetre grid': { ...UTM, curved: true, decimals: 2, precision: 0.01 },
  arcs: { ...UTM, curved: true },
  degrees: { crs: 'EPSG:4326', mapCrs: 'EPSG:3857', origin: [-97.3, 38.6], unitsPerMetre: 1 / 111_000, decimals: 8 },
};
const TOPOLOGICAL = { topological: true };
const AVOIDING = { avoidOverlap: 'activeLayer' };
const BOTH = { ...TOPOLOGICAL, ...AVOIDING };

const stroke = (block, tool, ...places) => block.user.run(tool) && block.click(...places).rightClick();
const select = (block, ...places) =>
  places.reduce((user, place) => user.click(...block.onMap(place), { shift: true }), block.user.run('pan'));

/** `a` and `b` are 1 to 5 m. `features` is their number afterwards, or null if the edit is to be refused. */
const JOBS = {
  'split from side to side': { features: 7, act: (it, a, b) => stroke(it, 'split-features', 20, a, 40, 20 + b) },
  'split along a side, then across': {
    features: 7,
    act: (it, a, b) => stroke(it, 'split-features', 20 + a, 30, 34 + b, 30, 30, 0),
  },
  'reshape a shared side': { features: 6, act: (it, a, b) => stroke(it, 'reshape', 20, a, 24, 15, 20, 20 + b) },
  'reshape from along a side': {
    features: 6,
    act: (it, a, b) => stroke(it, 'reshape', 20 + a, 30, 28 + b / 2, 30, 32, 35, 34 + b, 30),
  },
  'reshape right along a side': { features: null, act: (it, a, b) => stroke(it, 'reshape', 20 + a, 30, 34 + b, 30) },
  'reshape that touches the far side': {
    features: null,
    act: (it, a, b) => select(it, [30, 15]) && stroke(it, 'reshape', 20 + a, 30, 21 + b, 0, 34 + b, 30),
  },
  'add a ring along a side': {
    features: null,
    act: (it, a, b) => stroke(it, 'add-ring', 20 + a, 30, 34 + b, 30, 30, 20),
  },
  'fill a ring along one edge': {
    features: null,
    act: (it, a, b) => stroke(it, 'fill-ring', 20 + a / 2, 30, 24 + b / 2, 30, 30, 20),
  },
  'fill a ring that touches a side': {
    features: 7,
    touches: true,
    act: (it, a, b) => stroke(it, 'fill-ring', 20 + a, 30, 34 + b, 20, 25, 15),
  },
  'add a part along a side': {
    features: null,
    act: (it, a, b) => select(it, [30, 15]) && stroke(it, 'add-part', 20 + a / 2, 0, 24 + b / 2, 0, 30, -10),
  },
  'add a part that touches a side': {
    features: 6,
    touches: true,
    grows: true,
    act: (it, a, b) => select(it, [30, 15]) && stroke(it, 'add-part', 20 + a, 0, 34 + b, -9, 25, -10),
  },
  'draw along several lots': {
    features: 7,
    grows: true,
    snapping: [TOPOLOGICAL, BOTH, AVOIDING],
    act: (it, a, b) => stroke(it, 'add-polygon', a, 0, 54 + b, 0, 30, -20),
  },
  'draw into several lots': {
    features: 7,
    grows: true,
    snapping: [BOTH, AVOIDING],
    act: (it, a, b) => stroke(it, 'add-polygon', a, 0, 30, 9, 54 + b, 0, 30, -20),
  },
  'trace around a corner': {
    features: 7,
    grows: true,
    act: (it, a, b) => it.user.key('T') && stroke(it, 'add-polygon', 40 + a, 0, 60, 34 + b, 80, 20, 70, -20),
  },
  'split from a traced side': {
    features: 7,
    act: (it, a, b) => it.user.key('T') && stroke(it, 'split-features', 20, a, 20, 20 + b, 30, 15, 40, 10),
  },
  'move a corner along its side': {
    features: 6,
    grows: true,
    act: (it, a) => it.user.run('vertex-tool') && it.click(20, 0, 20 + a, 0),
  },
  'trim a shared side to a new line': {
    features: 7,
    grows: true,
    async act(it, a, b) {
      await stroke(it, 'add-polygon', 70, a, 80, a + b / 50, 75, 20);
      it.user.run('trim-extend');
      await it.click(75, a + b / 100, 20, 0.5);
    },
  },
  'reshape, then round the shared corner': {
    features: 6,
    async act(it, a, b) {
      await stroke(it, 'reshape', 20, a, 28, 15, 20, 20 + b);
      await it.user.run('fillet');
      await enter(it.click(28, 15), '2');
    },
  },
  'split, then merge across the cut': {
    features: 6,
    snapping: [{}, BOTH],
    async act(it, a, b) {
      await stroke(it, 'split-features', 20 + a, 30, 34 + b, 0);
      await select(it, [22, 3], [30, 45]).run('merge-features');
    },
  },
};

test.each([-3, 3])(
  'tracing %i m beside arcs and straight sides leaves no specks at their joints',
  async (traceOffset) => {
    const block = new Block(GROUNDS.arcs, 17, { traceOffset });
    await block.user.key('T');
    await stroke(block, 'add-polygon', 43, 0, 60, 50, ...(traceOffset < 0 ? [95, 25, 80, -30] : [45, 35]));
    const traced = block.shapes()[6];
    expect([hasArcs(traced), coverageFaults([traced], 0.0015)]).toEqual([true, []]);
  },
);

describe.each(Object.entries(GROUNDS))('on %s', (_, ground) => {
  const reach = 0.0015 * ground.unitsPerMetre;
  const metres = fc.integer({ min: 1000, max: 5000 }).map((millimetres) => millimetres / 1000);
  const corners = (shapes) => shapes.flatMap(segmentsOf).map(({ start }) => placeKey(start));

  test.each(Object.entries(JOBS))('%s', async (name, { act, features, grows, touches, snapping }) => {
    const rules = fc.constantFrom(...(snapping ?? [TOPOLOGICAL, BOTH]));
    const holds = fc.asyncProperty(
      fc.integer({ min: 1, max: 359 }),
      metres,
      metres,
      rules,
      async (turn, a, b, rule) => {
        const block = new Block(ground, turn, rule);
        const before = block.shapes();
        const size = block.area();
        await act(block, a, b);
        const shapes = block.shapes();
        if (features === null) return void expect([shapes, block.user.host.notices.length]).toEqual([before, 1]);
        expect([block.user.host.notices, shapes.length]).toEqual([[], features]);
        if (!grows) expect(Math.abs(block.area() - size)).toBeLessThan(ground.precision ? 0.5 : 0.11);
        if (!rule.topological && ground.precision)
          return void expect(shapes.map((s) => s.parts.length)).not.toContain(2);
        expect(coverageFaults(shapes, touches ? 0 : reach)).toEqual([]);
        if (rule.topological) {
          expect(shapes.flatMap((p) => shapes.flatMap((q) => (p === q ? [] : nearMisses(p, q, reach))))).toEqual([]);
        }
        if (!/reshape|merge|move|trim/.test(name))
          expect(corners(shapes)).toEqual(expect.arrayContaining(corners(before)));
      },
    );
    await fc.assert(holds, { seed: 9, numRuns: 2, endOnFailure: true });
  });
});
