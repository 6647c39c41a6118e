// Times the geometry kernel at two sizes, and fails if ten times the vertices cost over 15 times as much.
import { cpus } from 'node:os';
import {
  type Geometry,
  isValid,
  lineString,
  type Position,
  polygon,
  reshape,
  simplify,
  splitFeatures,
} from '../packages/geometry/src/index.ts';
import { isRefusal } from '../packages/refusals/src/refusal.ts';

const SIZES = [10_000, 100_000];
const MOST_RATIO = 15;
const ROUNDS = 15;

interface Scene {
  readonly shape: Geometry;
  readonly blade: Geometry;
  readonly stroke: Geometry;
}

/** Outlines around the origin, about one unit across each way. */
const SHAPES: Record<string, (count: number) => Position[]> = {
  coast: (count) =>
    Array.from({ length: count }, (_, i) => {
      const angle = (2 * Math.PI * i) / count;
      let radius = 1;
      for (let waves = 3; waves < count / 3; waves = 2 * waves + 1)
        radius += (0.3 * Math.sin(waves * angle + waves)) / waves;
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }),
  // A straight row of teeth is the worst case of Douglas-Peucker, as every split takes off just one.
  saw: (count) => [
    ...Array.from({ length: count - 2 }, (_, i): Position => [1 - (2 * i) / (count - 3), 1 + ((i % 2) * 30) / count]),
    [-1, -1],
    [1, -1],
  ],
};

/** At UTM size, and scaled with the number of vertices, so that more of them mean more of the same boundary. */
function sceneOf(outline: readonly Position[]): Scene {
  const scale = outline.length / 6;
  const placed = (...points: Position[]): Position[] =>
    points.map(([x, y]) => [500_000 + x * scale, 5_400_000 + y * scale]);
  return {
    shape: polygon([outline.flatMap((position) => placed(position))]),
    blade: lineString(placed([-0.3, -2], [0.01, 0.02], [0.2, 2])),
    stroke: lineString(placed([0.01, 0.001], [2, -0.2], [2, 2], [0.6, 2], [0.001, 0.01])),
  };
}

const OPERATIONS: Record<string, (scene: Scene) => unknown> = {
  split: ({ shape, blade }) => splitFeatures(shape, blade),
  reshape: ({ shape, stroke }) => reshape(shape, stroke),
  validity: ({ shape }) => isValid(shape),
  'simplify, distance': ({ shape }) => simplify(shape, 'distance', 1),
  'simplify, Visvalingam': ({ shape }) => simplify(shape, 'visvalingam', 1),
};

/** A batch has the same number of vertices at both sizes, so that both pay for memory and garbage collection. */
function sampleMs(operate: (scene: Scene) => unknown, batch: readonly Scene[]): number {
  const start = process.cpuUsage();
  const results = batch.map(operate);
  const { user, system } = process.cpuUsage(start);
  const failed = results.find((result) => !result || isRefusal(result));
  if (failed !== undefined) throw new Error(`The operation failed: ${JSON.stringify(failed)}`);
  return (user + system) / 1000 / batch.length;
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}; processor time, best of ${ROUNDS}\n`);
console.log('| Operation | Shape | 10,000 vertices | 100,000 vertices | Ratio |\n|---|---|--:|--:|--:|');
for (const [operation, operate] of Object.entries(OPERATIONS)) {
  for (const [name, make] of Object.entries(SHAPES)) {
    const scenes = SIZES.map((size) => Array.from({ length: Math.max(...SIZES) / size }, () => sceneOf(make(size))));
    const rounds = Array.from({ length: ROUNDS }, () => scenes.map((batch) => sampleMs(operate, batch)));
    const [small, large] = SIZES.map((_, i) => Math.min(...rounds.map((round) => round[i])));
    console.log(
      `| ${operation} | ${name} | ${small.toFixed(1)} ms | ${large.toFixed(0)} ms | ${(large / small).toFixed(1)} |`,
    );
    if (large / small > MOST_RATIO) process.exitCode = 1;
  }
}
