import {
  equalGeometries,
  equalPositions,
  forEachVertex,
  type Geometry,
  isClosed,
  isValid,
  type Part,
  type Path,
  type Position,
  signedArea,
} from '@metes/geometry';
import { sameCurves } from './geometry-patch.ts';
import { applySplices, diffPoints, type Splice } from './splice.ts';
import { byVertex } from './split-splice.ts';

const CONFLICT = Symbol('conflict');
type Merged<T> = T | typeof CONFLICT;

const equalPoints = (a: readonly Position[], b: readonly Position[]): boolean =>
  a.length === b.length && a.every((position, i) => equalPositions(position, b[i]));
const equalPaths = (a: Path, b: Path): boolean => a === b || (equalPoints(a.points, b.points) && sameCurves(a, b));
const equalParts = (a: Part, b: Part): boolean =>
  a.kind === b.kind && a.paths.length === b.paths.length && a.paths.every((path, i) => equalPaths(path, b.paths[i]));

/** `changed` with a gap for each item of `base` that it lost. A conflict if items have moved and it is unclear where to. */
function aligned<T>(
  base: readonly T[],
  changed: readonly T[],
  equal: (a: T, b: T) => boolean,
): Merged<readonly (T | undefined)[]> {
  if (changed.length >= base.length) {
    const hasMoved = (item: T, at: number): boolean =>
      !(at < base.length && equal(item, base[at])) && base.some((old) => equal(old, item));
    return changed.some(hasMoved) ? CONFLICT : changed;
  }
  let next = 0;
  const gapped = base.map((old) => (next < changed.length && equal(old, changed[next]) ? changed[next++] : undefined));
  return next === changed.length ? gapped : CONFLICT;
}

/** An item that one side added or removed merges if the other left that place alone. */
function mergeLists<T>(
  [base, ...sides]: readonly (readonly T[])[],
  equal: (a: T, b: T) => boolean,
  mergeItem: (base: T, theirs: T, mine: T) => Merged<T>,
): Merged<T[]> {
  const [theirs, mine] = sides.map((side) => aligned(base, side, equal));
  if (theirs === CONFLICT || mine === CONFLICT) return CONFLICT;
  const same = (a?: T, b?: T): boolean => a === b || (a !== undefined && b !== undefined && equal(a, b));
  const merged: T[] = [];
  for (let i = 0; i < Math.max(theirs.length, mine.length); i++) {
    const old = base[i];
    const their = theirs[i];
    const my = mine[i];
    let item: Merged<T> | undefined = CONFLICT;
    if (same(old, their) || same(their, my)) item = my;
    else if (same(old, my)) item = their;
    else if (old && their && my) item = mergeItem(old, their, my);
    if (item === CONFLICT) return CONFLICT;
    if (item !== undefined) merged.push(item);
  }
  return merged;
}

/** A run of moved vertices becomes one splice each, so that two runs may share a vertex moved to the same place. */
function vertexSplices(base: Path, changed: Path): Splice[] {
  return diffPoints(base.points, changed.points).flatMap((splice) =>
    splice.remove === splice.insert.length
      ? splice.insert.map((position, i) => ({ at: splice.at + i, remove: 1, insert: [position] }))
      : [splice],
  );
}

/** Whether one side added vertices to a stretch that the other carried off, where they would be a spike. */
function isLeftBehind(adding: readonly Splice[], moving: readonly Splice[]): boolean {
  const moved = new Set(moving.filter(({ remove, insert }) => remove === insert.length).map(({ at }) => at));
  return adding.some(({ at, remove }) => remove === 0 && moved.has(at - 1) && moved.has(at));
}

/** What to do about a vertex that one side moved, and the other moved elsewhere or deleted. */
type SameVertex = 'conflict' | 'mine';

function mergePaths(base: Path, theirs: Path, mine: Path, sameVertex: SameVertex): Merged<Path> {
  if (!sameCurves(base, theirs) || !sameCurves(base, mine)) return CONFLICT;
  const splicesTo = (changed: Path): Splice[] => {
    const splices = vertexSplices(base, changed);
    return sameVertex === 'mine' ? splices.flatMap((splice) => byVertex(base.points, splice)) : splices;
  };
  const my = splicesTo(mine);
  const taken = new Set(sameVertex === 'mine' ? my.filter(({ remove }) => remove === 1).map(({ at }) => at) : []);
  const their = splicesTo(theirs).filter(({ at, remove }) => remove !== 1 || !taken.has(at));
  if (isLeftBehind(their, my) || isLeftBehind(my, their)) return CONFLICT;
  const all = [...their, ...my];
  all.sort((a, b) => a.at - b.at || a.remove - b.remove);
  const splices: Splice[] = [];
  for (const splice of all) {
    const previous = splices.at(-1);
    if (previous?.at !== splice.at || previous.remove !== splice.remove) splices.push(splice);
    else if (!equalPoints(previous.insert, splice.insert)) return CONFLICT;
  }
  // Arcs are held by index, so only moves can be combined on a path that has them.
  if (base.arcs?.length && splices.some(({ remove, insert }) => remove !== insert.length)) return CONFLICT;
  const points = applySplices(base.points, splices);
  return points && points.length > 0 ? { ...base, points } : CONFLICT;
}

/** Two opposite sides pushed past each other give a valid ring over ground that neither person meant. */
function mergeRings(base: Path, theirs: Path, mine: Path, sameVertex: SameVertex): Merged<Path> {
  const ring = mergePaths(base, theirs, mine, sameVertex);
  return ring !== CONFLICT && isClosed(ring.points) && signedArea(ring) * signedArea(mine) > 0 ? ring : CONFLICT;
}

function mergeParts(base: Part, theirs: Part, mine: Part, sameVertex: SameVertex): Merged<Part> {
  if (base.kind !== theirs.kind || base.kind !== mine.kind) return CONFLICT;
  const mergePath = base.kind === 'polygon' ? mergeRings : mergePaths;
  const paths = mergeLists([base.paths, theirs.paths, mine.paths], equalPaths, (...sides) =>
    mergePath(...sides, sameVertex),
  );
  return paths === CONFLICT ? CONFLICT : { ...mine, paths };
}

/** Both people's changes in one geometry; undefined if they changed the same vertex or the result is invalid. */
export function mergeGeometries(
  base: Geometry | null,
  theirs: Geometry | null,
  mine: Geometry | null,
  sameVertex: SameVertex = 'conflict',
): Geometry | null | undefined {
  if (equalGeometries(base, theirs) || equalGeometries(theirs, mine)) return mine;
  if (equalGeometries(base, mine)) return theirs;
  if (!base || !theirs || !mine) return undefined;
  if ([theirs, mine].some(({ type, layout }) => type !== base.type || layout !== base.layout)) return undefined;
  const parts = mergeLists([base.parts, theirs.parts, mine.parts], equalParts, (...sides) =>
    mergeParts(...sides, sameVertex),
  );
  if (parts === CONFLICT || parts.length === 0) return undefined;
  const merged = { ...mine, parts };
  return isValid(merged) ? merged : undefined;
}

/** Its vertices as texts, to compare them with those of another version. */
export function vertexKeys(geometry: Geometry | null | undefined): Set<string> {
  const keys = new Set<string>();
  if (geometry) forEachVertex(geometry, (position) => void keys.add(String(position)));
  return keys;
}
