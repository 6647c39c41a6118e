import { setImmediate } from 'node:timers/promises';
import { type Geometry, type Part, type Path, type Position, vertexCount } from '@metes/geometry';

const VERTICES_PER_TURN = 20_000;

type PackedPart = Omit<Part, 'paths'> & { readonly paths: readonly (Omit<Path, 'points'> & { count: number })[] };

/** A geometry with its ordinates in one array, which crosses between threads as a plain copy. */
export interface Packed extends Omit<Geometry, 'parts'> {
  readonly parts: readonly PackedPart[];
  readonly ordinates: Float64Array;
}

export function pack(geometry: Geometry): Packed {
  const ordinates = new Float64Array(vertexCount(geometry) * geometry.layout.length);
  let at = 0;
  const packPath = ({ points, ...path }: Path): PackedPart['paths'][number] => {
    for (const position of points) for (const ordinate of position) ordinates[at++] = ordinate;
    return { ...path, count: points.length };
  };
  return {
    ...geometry,
    parts: geometry.parts.map((part) => ({ ...part, paths: part.paths.map(packPath) })),
    ordinates,
  };
}

function positionAt(all: Float64Array, at: number, size: number): Position {
  if (size === 2) return [all[at], all[at + 1]];
  return size === 3 ? [all[at], all[at + 1], all[at + 2]] : [all[at], all[at + 1], all[at + 2], all[at + 3]];
}

/** Making a list for each of a million vertices takes long, so other requests get turns in between. */
export async function unpack({ ordinates, parts: packedParts, ...geometry }: Packed): Promise<Geometry> {
  const size = geometry.layout.length;
  const parts: Part[] = [];
  let done = 0;
  for (const part of packedParts) {
    const paths: Path[] = [];
    for (const { count, ...path } of part.paths) {
      const points: Position[] = [];
      while (points.length < count) {
        points.push(positionAt(ordinates, done * size, size));
        if (++done % VERTICES_PER_TURN === 0) await setImmediate();
      }
      paths.push({ ...path, points });
    }
    parts.push({ ...part, paths });
  }
  return { ...geometry, parts };
}
