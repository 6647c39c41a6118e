import { type Geometry, isClosed, type Path } from '@metes/geometry';
import { applySplices, diffPoints, type Splice } from './splice.ts';

interface PathPatch {
  readonly part: number;
  readonly path: number;
  readonly splices: readonly Splice[];
}

/** The vertices that changed, so that moving one vertex of a huge polygon is a small message. */
export type GeometryPatch = readonly PathPatch[];

export function sameCurves(a: Path, b: Path): boolean {
  return String(a.arcs ?? '') === String(b.arcs ?? '') && String(a.joints) === String(b.joints);
}

/** Null if more than vertices changed: the type, the parts, the rings or which segments are arcs. */
export function diffGeometry(before: Geometry, after: Geometry): GeometryPatch | null {
  if (before.type !== after.type || before.layout !== after.layout) return null;
  if (before.parts.length !== after.parts.length || before.members !== after.members) return null;
  const patch: PathPatch[] = [];
  for (const [part, { kind, curved, paths }] of before.parts.entries()) {
    const other = after.parts[part];
    if (kind !== other.kind || curved !== other.curved || paths.length !== other.paths.length) return null;
    for (const [path, old] of paths.entries()) {
      const now = other.paths[path];
      if (old === now) continue;
      if (!sameCurves(old, now)) return null;
      if ((old.arcs?.length || old.joints) && old.points.length !== now.points.length) return null;
      const splices = diffPoints(old.points, now.points);
      if (splices.length > 0) patch.push({ part, path, splices });
    }
  }
  return patch;
}

/** Null if the patch does not fit, or would leave a path that no geometry can have. */
export function applyGeometryPatch(geometry: Geometry, patch: GeometryPatch): Geometry | null {
  const parts = [...geometry.parts];
  for (const { part, path, splices } of patch) {
    const old = parts[part]?.paths[path];
    const points = old && applySplices(old.points, splices);
    if (!points) return null;
    if (splices.some(({ insert }) => insert.some((position) => position.length !== geometry.layout.length)))
      return null;
    const { kind } = parts[part];
    const fixedCount = kind === 'point' || old.arcs?.length || old.joints;
    if (fixedCount ? points.length !== old.points.length : points.length < (kind === 'line' ? 2 : 4)) return null;
    if (kind === 'polygon' && !isClosed(points)) return null;
    parts[part] = { ...parts[part], paths: parts[part].paths.with(path, { ...old, points }) };
  }
  return { ...geometry, parts };
}
