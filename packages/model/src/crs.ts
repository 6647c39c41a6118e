import { type Box, type Geometry, mapPositions, type Position } from '@metes/geometry';
import proj4 from 'proj4';

export interface CrsDefinition {
  /** Like `EPSG:25832`. */
  readonly code: string;
  readonly name: string;
  readonly proj4: string;
  /** Coordinates are degrees, longitude first. */
  readonly geographic: boolean;
}

export const WGS84: CrsDefinition = {
  code: 'EPSG:4326',
  name: 'WGS 84',
  proj4: '+proj=longlat +datum=WGS84',
  geographic: true,
};

/** Converts x and y and leaves Z and M alone. A position that the target cannot hold comes back as NaN. */
export type Transform = (position: Position) => Position;

const identity: Transform = (position) => position;

/** Within one CRS this returns the very position that it was given, so no bit changes. */
export function createTransform(from: CrsDefinition, to: CrsDefinition): Transform {
  if (from.code === to.code) return identity;
  const converter = proj4(from.proj4, to.proj4);
  return ([x, y, ...rest]) => {
    try {
      const [toX, toY] = converter.forward([x, y]);
      return [toX, toY, ...rest];
    } catch {
      return [Number.NaN, Number.NaN, ...rest];
    }
  };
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
