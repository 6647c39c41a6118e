import type { Path, Position } from '../../core/geometry.ts';
import { joinPaths, pathFromSegments } from '../../core/path.ts';
import { samePlace } from '../../core/position.ts';
import type { Segment } from '../../core/segment.ts';
import { pathSegments, segmentBox, segmentsWithLength } from '../../core/segment.ts';
import { indexBoxes } from '../../core/segment-index.ts';
import { pathChords } from '../../core/segmentize.ts';
import { contacts } from '../../intersect/contact.ts';

function chordsOf(segment: Segment): Path {
  return { points: pathChords(pathFromSegments([segment])) };
}

/** The arcs whose chords cross, or run into, those of another segment. */
function grazingArcs(segments: readonly Segment[]): Set<Segment> {
  const chords = segments.flatMap((owner) => pathSegments(chordsOf(owner)).map((chord) => ({ owner, chord })));
  const search = indexBoxes(chords, ({ chord }) => segmentBox(chord));
  const isEnd = ({ start, end }: Segment, p: Position): boolean => samePlace(start, p) || samePlace(end, p);
  const grazing = new Set<Segment>();
  for (const { owner, chord } of chords) {
    if (!owner.arc || grazing.has(owner)) continue;
    const meets = search(segmentBox(chord)).some(
      (other) => other.owner !== owner && contacts(chord, other.chord, 0).some((p) => !isEnd(owner, p)),
    );
    if (meets) grazing.add(owner);
  }
  return grazing;
}

/**
 * Validity is judged on chords, which can cross where arcs only come close. This gives `rings` with chords for just
 * those arcs, or `null` if there are none.
 */
export function withoutGrazingArcs(rings: readonly Path[]): Path[] | null {
  const segments = rings.map(segmentsWithLength);
  const grazing = grazingArcs(segments.flat());
  if (grazing.size === 0) return null;
  return segments.map((ring) =>
    joinPaths(ring.map((segment) => (grazing.has(segment) ? chordsOf(segment) : pathFromSegments([segment])))),
  );
}
