import { boxContains, boxOf } from '../../../core/box.ts';
import type { Path, Position } from '../../../core/geometry.ts';
import { samePlace } from '../../../core/position.ts';
import { pathSegments, type Segment, segmentBox } from '../../../core/segment.ts';
import { indexBoxes } from '../../../core/segment-index.ts';
import { contacts } from '../../../intersect/contact.ts';
import { locateInRing } from '../../../measure/locate.ts';
import { farthestFinder } from './farthest.ts';
import { keptIndices } from './methods.ts';

export interface Thinned {
  readonly original: Path;
  /** 1 for each vertex of `original` that stays. */
  readonly kept: Uint8Array;
}

interface Shortcut {
  readonly owner: Thinned;
  readonly segment: Segment;
  /** The indices of its ends in the original. */
  readonly first: number;
  readonly last: number;
}

export function thinnedPath({ original, kept }: Thinned): Path {
  const indices = keptIndices(kept);
  if (indices.length === kept.length) return original;
  const points = original.points.filter((_, i) => kept[i]);
  if (!original.arcs?.length) return { points };
  const middles = new Set(original.arcs);
  return { points, arcs: [...indices.keys()].filter((i) => middles.has(indices[i])) };
}

function shortcutsOf(owner: Thinned): Shortcut[] {
  const indices = keptIndices(owner.kept);
  return pathSegments(thinnedPath(owner)).map((segment) => ({
    owner,
    segment,
    first: indices[segment.index],
    last: indices[segment.index + (segment.arc ? 2 : 1)],
  }));
}

function collide(a: Shortcut, b: Shortcut): boolean {
  const places = contacts(a.segment, b.segment, 0);
  if (places.length === 0) return false;
  const span = Math.abs(a.last - b.first) * Math.abs(b.last - a.first);
  const ringLength = a.owner.kept.length - 1;
  const follow =
    a.owner === b.owner && (span === 0 || a.last - b.first === ringLength || b.last - a.first === ringLength);
  return !follow || places.some((place) => !samePlace(place, places[0]));
}

/**
 * Puts a vertex back into each shortcut that runs into another or has jumped over a vertex. False if there is none
 * such.
 */
export function untangle(rings: readonly Thinned[]): boolean {
  const shortcuts = rings.flatMap(shortcutsOf);
  const search = indexBoxes(shortcuts, ({ segment }) => segmentBox(segment));
  let changed = false;
  for (const shortcut of shortcuts) {
    const { owner, segment, first, last } = shortcut;
    if (segment.arc || last - first < 2) continue;
    const skipped = owner.original.points.slice(first, last + 1);
    const box = boxOf(skipped);
    const swept = { points: [...skipped, segment.start] };
    const isJumped = (p: Position): boolean => boxContains(box, p) && locateInRing(swept, p) === 'inside';
    const isAtFault = search(box).some(
      (other) => other !== shortcut && (collide(shortcut, other) || isJumped(other.segment.start)),
    );
    if (!isAtFault) continue;
    owner.kept[first + farthestFinder(skipped)(0, last - first).index] = 1;
    changed = true;
  }
  return changed;
}
