import type { Part, Path, Position } from '../../core/geometry.ts';
import { joinPaths, reversePath, withEnds } from '../../core/path.ts';
import { isStep, placeKey } from '../../core/position.ts';

/** A line between two nodes, which are the same value wherever ends meet. */
export interface Link<Node> {
  readonly from: Node;
  readonly to: Node;
  readonly path: Path;
}

/** Joins links wherever exactly two ends meet. Each line runs the way of its earliest link. */
export function joinLinks<Node>(links: readonly Link<Node>[], join: (paths: Path[]) => Path): Part[] {
  type Leg = { readonly link: Link<Node>; readonly forward: boolean };
  const leaving = new Map<Node, Leg[]>();
  for (const link of links) {
    for (const leg of [true, false].map((forward) => ({ link, forward }))) {
      const node = leg.forward ? link.from : link.to;
      if (!leaving.get(node)?.push(leg)) leaving.set(node, [leg]);
    }
  }
  const unused = new Set(links);
  const walkOn = (start: Node): Leg[] => {
    const legs: Leg[] = [];
    for (let star = leaving.get(start); star?.length === 2; ) {
      const leg = star.find(({ link }) => unused.has(link));
      if (!leg) break;
      unused.delete(leg.link);
      legs.push(leg);
      star = leaving.get(leg.forward ? leg.link.to : leg.link.from);
    }
    return legs;
  };
  const lines: Part[] = [];
  for (const link of unused) {
    unused.delete(link);
    const after = walkOn(link.to);
    const before = walkOn(link.from).map((leg) => ({ link: leg.link, forward: !leg.forward }));
    const legs = [...before.reverse(), { link, forward: true }, ...after];
    const paths = legs.map((leg) => (leg.forward ? leg.link.path : reversePath(leg.link.path)));
    lines.push({ kind: 'line', paths: [join(paths)] });
  }
  return lines;
}

/** A joint takes what either line knows of it, and becomes a vertical drop if they differ in height. */
function joinInSpace(paths: readonly Path[]): Path {
  const pieces = [paths[0]];
  for (const path of paths.slice(1)) {
    const last = pieces[pieces.length - 1];
    const end = last.points[last.points.length - 1];
    const [start] = path.points;
    if (isStep(end, start) && end[2] !== start[2]) pieces.push({ points: [end, start] });
    else {
      const joint = end.map((value, i) => (Number.isFinite(value) ? value : start[i])) as unknown as Position;
      pieces[pieces.length - 1] = withEnds(last, last.points[0], joint);
    }
    pieces.push(path);
  }
  return joinPaths(pieces);
}

/** Joins lines end to end and cuts none, so that every vertex keeps its height. A line that is there twice counts once. */
export function joinWholeLines(paths: readonly Path[]): Part[] {
  const seen = new Set<string>();
  const links: Link<string>[] = [];
  for (const path of paths) {
    const { points } = path;
    if (seen.has(points.join(' '))) continue;
    seen.add(points.join(' ')).add(points.toReversed().join(' '));
    links.push({ from: placeKey(points[0]), to: placeKey(points[points.length - 1]), path });
  }
  return joinLinks(links, joinInSpace);
}
