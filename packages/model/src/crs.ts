import { type Box, type Geometry, mapPositions, type Position } from '@metes/geometry';
import { createConversion, identity, type Transform } from './coordinates/conversion.ts';
import type { CrsDefinition } from './coordinates/definition.ts';

export type { Transform } from './coordinates/conversion.ts';
export { type CrsDefinition, WGS84 } from './coordinates/definition.ts';

/** Within one CRS this returns the very position that it was given, so no bit changes. */
export function createTransform(from: CrsDefinition, to: CrsDefinition): Transform {
  return createConversion(from, to).transform;
}

export function isFinitePosition(position: Position): boolean {
  return Number.isFinite(position[0]) && Number.isFinite(position[1]);
}

/** Null if some vertex lies outside the target CRS. */
export function transformGeometry(geometry: Geometry, transform: Transform): Geometry | null {
  if (transform === identity) return geometry;
  let finite = true;
  const result = mapPositions(geometry, (position) => {
    const moved = transform(position);
    finite &&= isFinitePosition(moved);
    return moved;
  });
  return finite ? result : null;
}

const BOX_STEPS = 8;

/** Samples a grid, since straight edges bend and a pole may lie inside. Null if all of it is outside the target. */
export function transformBox(box: Box, transform: Transform): Box | null {
  if (transform === identity) return box;
  const along = (low: number, high: number, step: number): number => low + ((high - low) * step) / BOX_STEPS;
  const samples: Position[] = [];
  for (let i = 0; i <= BOX_STEPS; i++) {
    for (let j = 0; j <= BOX_STEPS; j++) samples.push(transform([along(box[0], box[2], i), along(box[1], box[3], j)]));
  }
  const finite = samples.filter(isFinitePosition);
  if (finite.length === 0) return null;
  const xs = finite.map(([x]) => x);
  const ys = finite.map(([, y]) => y);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}
