import { area, type Box, bounds, boxContains, distanceTo, type Geometry, type Part, type Path } from '@metes/geometry';

interface Shell {
  readonly paths: Path[];
  readonly shape: Geometry;
  readonly box: Box;
  readonly size: number;
}

function asShell(ring: Path): Shell {
  const shape: Geometry = { type: 'CURVEPOLYGON', layout: 'XY', parts: [{ kind: 'polygon', paths: [ring] }] };
  return { paths: [ring], shape, box: bounds(shape) as Box, size: area(shape) };
}

/** With more rings than this, a hole goes to the only shell whose bounds hold it, without walking round that shell. */
const MANY_RINGS = 100;

/** `outers` are in order of falling size. */
function smallestAround(inner: Shell, outers: readonly Shell[], trustBounds: boolean): Shell | undefined {
  const { points } = inner.paths[0];
  const probes = [0, 1, 2].map((third) => points[Math.floor((third * points.length) / 3)]);
  const near = outers.filter(({ size, box }) => size > inner.size && probes.every((probe) => boxContains(box, probe)));
  if (trustBounds && near.length === 1) return near[0];
  return near.findLast(({ shape }) => probes.every((probe) => distanceTo(shape, probe) === 0));
}

/**
 * Sorts closed rings into polygons, keeping their order. A ring that `mayBeHole` becomes a hole of the smallest ring
 * around it, unless that is a hole itself or there is none, as happens when a writer winds rings the wrong way.
 */
export function groupRings(rings: readonly Path[], mayBeHole: (ring: Path) => boolean): Part[] {
  if (rings.length === 1 || !rings.some(mayBeHole)) return rings.map((ring) => ({ kind: 'polygon', paths: [ring] }));
  const all = rings.map(asShell);
  const owners = new Map<Shell, Shell>();
  const bySize = all.toSorted((a, b) => b.size - a.size);
  const allMay = rings.every(mayBeHole);
  const outers = allMay ? bySize : bySize.filter(({ paths }) => !mayBeHole(paths[0]));
  for (const inner of bySize) {
    const outer = mayBeHole(inner.paths[0])
      ? smallestAround(inner, outers, !allMay && rings.length > MANY_RINGS)
      : undefined;
    if (outer && !owners.has(outer)) owners.set(inner, outer);
  }
  for (const inner of all) owners.get(inner)?.paths.push(inner.paths[0]);
  return all.filter((shell) => !owners.has(shell)).map(({ paths }) => ({ kind: 'polygon', paths }));
}
