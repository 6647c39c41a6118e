import {
  area,
  centroid,
  coverageGaps,
  equalGeometries,
  formatWkt,
  interpolate,
  intersection,
  isValid,
  length,
  lineString,
  merge,
  segmentLength,
  segmentsOf,
} from '@metes/geometry';
import { expect, test } from 'vitest';
import { drive, layerOf } from '../testing/drive.ts';
import { diceOf, randomCoverage } from '../testing/random-coverage.ts';

const SEEDS = Number(process.env.METES_SEEDS ?? 2);
const EDITS = 4;

const pick = (dice, items) => items[Math.floor(dice(0, items.length))];
const near = (dice, [x, y], reach) => [x + dice(-reach, reach), y + dice(-reach, reach)];
const sideOf = (dice, { geometry }) => pick(dice, segmentsOf(geometry));
const vertexName = ({ id }, at) => ({ layer: 'a', id, at });

const byTool = (tool, argsFor) => (user, dice, features) => {
  const { edits, project } = user.editor;
  const intent = edits.intent(tool, project.layer('a'), features, argsFor(dice, features[0]));
  return edits.apply(() => intent);
};
const inPlace = (id, optionsFor) => (user, dice, features) =>
  user
    .step(({ selection, settings }) => {
      selection.select(
        'a',
        features.map((feature) => feature.id),
      );
      settings.setDigitizing({ toolOptions: optionsFor(dice) });
    })
    .run(`process-${id}`);

const TOOLS = {
  'move a vertex': byTool('moveVertex', (dice, lot) => {
    const { start } = sideOf(dice, lot);
    return { moves: [{ ...vertexName(lot, start), to: near(dice, start, 2) }] };
  }),
  'add a vertex': byTool('insertVertex', (dice, lot) => {
    const { start, end } = sideOf(dice, lot);
    const to = near(dice, interpolate(start, end, dice(0.3, 0.7)), 2);
    return { between: [vertexName(lot, start), vertexName(lot, end)], to, allowInvalid: true };
  }),
  'delete a vertex': byTool('deleteVertex', (dice, lot) => ({ vertices: [vertexName(lot, sideOf(dice, lot).start)] })),
  move: byTool('translate', (dice) => ({ dx: dice(-1, 1), dy: dice(-1, 1) })),
  rotate: byTool('rotate', (dice) => ({ angle: dice(-3, 3) })),
  reshape: byTool('reshape', (dice, lot) => {
    const { start, end } = sideOf(dice, lot);
    const [from, a, b, to] = [0.1, 0.35, 0.65, 0.9].map((t) => interpolate(start, end, t));
    return { line: formatWkt(lineString([from, near(dice, a, 2), near(dice, b, 2), to])) };
  }),
  split: byTool('splitFeatures', (dice, { geometry }) => {
    const [x, y] = centroid(geometry);
    return { blade: `LINESTRING (${x - 200} ${y + dice(-50, 50)}, ${x} ${y}, ${x + 200} ${y + dice(-50, 50)})` };
  }),
  simplify: byTool('simplify', (dice) => ({ method: 'distance', tolerance: dice(0.5, 2) })),
  smooth: byTool('smooth', (dice) => ({ iterations: 2, offset: dice(0.05, 0.25) })),
  offset: byTool('offsetCurve', (dice) => ({
    distance: dice(-1, 1),
    join: pick(dice, ['round', 'mitre', 'bevel']),
    quadrantSegments: 2,
  })),
  'snap to a grid': byTool('snapToGrid', () => ({ spacing: 0.5 })),
  'scale in place': inPlace('scale', (dice) => ({ 'scale-x': dice(0.95, 1.05), 'scale-y': dice(0.95, 1.05) })),
  'buffer in place': inPlace('buffer', (dice) => ({ 'buffer-distance': dice(-1, 1) })),
  'orthogonalize in place': inPlace('orthogonalize', () => ({ 'orthogonalize-angle': 5 })),
  'densify in place': inPlace('densify', () => ({})),
};

/** In square metres. Less is rounding. */
const SPECK = 1e-6;

/** Smoothing draws a sharp tip out thinner than the editor's tolerance of 1.5 mm, so there its two sides count as one. */
const hairlineOf = (tool) => (tool === 'smooth' ? 0.0015 : 0);

function faultsOf(shapes, hairline) {
  const counts = (shape) => area(shape) > SPECK && (2 * area(shape)) / length(shape) > hairline;
  const faults = coverageGaps(shapes).flatMap((gap) => (counts(gap) ? `gap ${formatWkt(gap)}` : []));
  for (const [at, shape] of shapes.entries()) {
    const overlap = intersection(shape, shapes.slice(0, at));
    if (!isValid(shape)) faults.push(`invalid ${formatWkt(shape)}`);
    if (overlap && counts(overlap)) faults.push(`overlap ${formatWkt(overlap)}`);
  }
  return merge(shapes).parts.length > 1 ? [...faults, 'fallen apart'] : faults;
}

test.each(Object.keys(TOOLS))('%s leaves no overlap and no gap in a coverage with T-junctions', async (name) => {
  let made = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const dice = diceOf(7919 * seed + name.length);
    const lots = randomCoverage(dice, [567000, 5718000], 10, seed % 3 !== 0);
    const user = drive({ a: layerOf('POLYGON', ...lots.map(formatWkt)) }, { snapping: { topological: true } });
    const shapes = () => user.features().map(({ geometry }) => geometry);
    for (let nth = 0; nth < EDITS; nth++) {
      const before = shapes();
      // Two vertices within the editor's tolerance count as one, which may leave a hairline no wider than that.
      if (before.flatMap(segmentsOf).some((side) => segmentLength(side) < 0.003)) break;
      const chosen = new Set([0, 1, 2].slice(0, nth % 2 ? 3 : 1).map(() => pick(dice, user.features())));
      user.host.notices.length = 0;
      await TOOLS[name](user, dice, [...chosen]);
      const isChanged = shapes().some((shape, at) => !equalGeometries(shape, before[at] ?? null));
      if (isChanged) made++;
      expect(faultsOf(shapes(), hairlineOf(name)), `seed ${seed}, edit ${nth}`).toEqual([]);
      expect(isChanged || user.host.notices.length > 0, 'an edit that is not made says why').toBe(true);
      expect(user.host.errors).toEqual([]);
    }
  }
  expect(made / (SEEDS * EDITS), 'the share of edits that are made').toBeGreaterThanOrEqual(0.25);
});
