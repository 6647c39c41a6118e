import { growBox } from '../../core/box.ts';
import { mapPaths } from '../../core/construct.ts';
import type { Box, Geometry, Path, Position } from '../../core/geometry.ts';
import { joinPaths, pathFromSegments, withEnds } from '../../core/path.ts';
import { placeKey, samePlace } from '../../core/position.ts';
import { type Segment, segmentLength } from '../../core/segment.ts';
import { pathBox } from '../../measure/measure.ts';
import { claimVertices, type JunctionOptions, placeJunctions } from './junctions.ts';
import { carriedBy, hasMoved, type Node } from './nodes.ts';
import { predecessorsOf } from './predecessors.ts';
import { followedGeometry, followedPath, ledPath, pulled } from './rewrite.ts';
import { type Section, sectionsOf } from './sections.ts';
import type { Body, Departure, Shift } from './shift.ts';
import { survey } from './survey.ts';
import { Web } from './web.ts';

/*
 * A shared boundary is one thing. A tool changes some features, the leads, and this works out what that means for all
 * that lie on them. Each stretch that a lead has changed is a shift, from an old course to a new one. A feature that runs
 * along a shift takes its new course. One that leaves it, ends on it or stands on it has a junction there, which gets a
 * place on the new course:
 *
 *   +-----+-----+        +-------+---+
 *   |     |  B  |        |      / B  |      A's upper corner moves. C has no vertex there and
 *   |  A  +-----+   →    |  A  +-----+      A none at the junction, but both follow.
 *   |     |  C  |        |    /   C  |
 *   +-----+-----+        +---+-------+
 *
 * An edge that a junction has pulled aside is a shift in its turn, for what lies on that. Every junction becomes a vertex
 * of all its features, so they fit each other exactly wherever it is put. Whether they are valid is for the caller to ask.
 */

export interface Lead {
  readonly before: Geometry;
  readonly after: Geometry;
}

export interface FollowOptions<Key> extends JunctionOptions {
  /** How near to a boundary counts as on it. Above 0. */
  readonly reach: number;
  /** Each vertex of a lead is known to have kept its number, as it does in a move or a turn. */
  readonly keepsVertices?: boolean;
  /** The features besides the leads whose bounds meet a box, in the same order each time. */
  near(box: Box): Iterable<readonly [Key, Geometry]>;
}

/** A section of a lead, with its shift if it has changed. */
interface LedSection extends Section {
  readonly shift?: Shift;
}

class Following<Key> {
  readonly #options: FollowOptions<Key>;
  readonly #web: Web;
  readonly #bodies = new Map<Key, Body>();
  /** By the new path. */
  readonly #sections = new Map<Path, LedSection[]>();
  /** The features that have a part in another's shift, and those others. */
  readonly #met = new Set<Body>();
  readonly #pulls: (Departure & { readonly node: Node })[] = [];
  /** A piece that is shorter than the reach does not count as running along its own shift. */
  readonly #pulledPieces = new Set<string>();

  constructor(options: FollowOptions<Key>) {
    this.#options = options;
    this.#web = new Web(options.reach);
  }

  run(leads: ReadonlyMap<Key, Lead>): Map<Key, Geometry> {
    const shifts = [...leads].flatMap(([key, lead]) => this.#shiftsOf(this.#enter(key, lead), lead));
    for (const shift of shifts) this.#survey(shift);
    // A vertex that was moved as such goes where it was put, though it lies on the edge of an earlier lead.
    for (const shift of this.#options.keepsVertices ? shifts : []) claimVertices(shift);
    for (const shift of shifts) {
      claimVertices(shift);
      placeJunctions(this.#web, shift, this.#options);
    }
    for (const shift of shifts) this.#notePulls(shift);
    // The shortest goes first, so that a long edge beside it is pulled only as far as that one reaches.
    while (this.#pulls.length > 0) {
      const round = this.#pulls.splice(0).sort((a, b) => segmentLength(a.piece) - segmentLength(b.piece));
      for (const { body, edge, node } of round) this.#pull(body, edge, node);
    }
    const met = [...this.#bodies].filter(([, body]) => this.#met.has(body));
    return new Map(met.map(([key, body]) => [key, this.#resultOf(body)]));
  }

  #enter(key: Key, shapes: Pick<Body, 'before' | 'after'>): Body {
    const body = { ...shapes, order: this.#bodies.size, joints: [] };
    this.#bodies.set(key, body);
    this.#web.bodies.set(body, body.before);
    return body;
  }

  #shiftsOf(body: Body, { before, after }: Lead): Shift[] {
    const keepsVertices = this.#options.keepsVertices ?? false;
    const predecessors = predecessorsOf(before, after, keepsVertices);
    return after.parts.flatMap(({ kind, paths }) =>
      paths.flatMap((path) => {
        const old = predecessors.get(path);
        if (!old || old === path) return [];
        const sections = sectionsOf(old, path, kind, keepsVertices).map(
          (section): LedSection =>
            section.change === 'none' || section.change === 'added'
              ? section
              : { ...section, shift: this.#web.add(body, section) },
        );
        this.#sections.set(path, sections);
        for (const section of sections) body.joints.push(section.old.points[0]);
        return sections.flatMap(({ shift }) => shift ?? []);
      }),
    );
  }

  #survey(shift: Shift): void {
    for (const [key, before] of this.#options.near(growBox(pathBox(shift.old.path), this.#web.reach))) {
      if (!this.#bodies.has(key)) this.#enter(key, { before });
    }
    const met = survey(this.#web, shift);
    for (const body of met) this.#met.add(body);
    if (met.size > 0) this.#met.add(shift.body);
  }

  #notePulls({ stations }: Shift): void {
    for (const { node, departures } of stations) {
      if (hasMoved(node)) for (const departure of departures) this.#pulls.push({ ...departure, node });
    }
  }

  #pull(body: Body, edge: Segment, node: Node): void {
    const web = this.#web;
    const isPulled = ({ start, end }: Segment): boolean =>
      !samePlace(start, end) && [start, end].some((vertex) => web.nodes.near(vertex) === node);
    for (const piece of web.piecesOf(body, edge)) {
      const key = `${body.order} ${placeKey(piece.start)} ${placeKey(piece.end)}`;
      if (!isPulled(piece) || this.#pulledPieces.has(key) || web.coverOf(piece)) continue;
      this.#pulledPieces.add(key);
      const next = pulled(web, piece);
      const shift = web.add(body, { old: pathFromSegments([piece]), next, change: 'paired' });
      claimVertices(shift);
      this.#survey(shift);
      // What a tool has left alone of a lead stays, and the edge bends there.
      for (const { node: other, departures } of shift.stations.slice(1, -1)) {
        if (departures.some((each) => each.body.after)) other.to ??= other.place;
      }
      placeJunctions(web, shift, this.#options);
      this.#notePulls(shift);
    }
  }

  #resultOf(body: Body): Geometry {
    const web = this.#web;
    if (!body.after) return followedGeometry(web, body);
    const olds = new Set(body.before.parts.flatMap(({ paths }) => paths));
    return mapPaths(body.after, (path, { kind }) => {
      const sections = this.#sections.get(path);
      if (!sections) return olds.has(path) ? followedPath(web, body, path, kind) : path;
      if (kind === 'point') return sections[0].shift ? { points: [sections[0].shift.vertexFor(0)] } : path;
      const paths = sections.map(({ shift, next, old, change }) => {
        if (shift) return ledPath(web, shift);
        if (change === 'none') return followedPath(web, body, next, 'line');
        const [joint] = old.points;
        const carried = (at: number): Position => {
          const end = next.points.at(at) as Position;
          return samePlace(end, joint) ? carriedBy(web.nodes.near(end), end) : end;
        };
        return withEnds(next, carried(0), carried(-1));
      });
      const isAsLed = paths.every((each, at) => each === (sections[at].shift?.next.path ?? sections[at].next));
      const hasGained = sections.some(({ shift, next }) => shift && shift.next.path.points.length > next.points.length);
      return isAsLed && !hasGained ? path : joinPaths(paths);
    });
  }
}

/**
 * What becomes of the `leads` and of the features that lie on what they have changed. It holds every feature that has a
 * part in that, with the very same geometry if it needs no change. Where leads disagree, the first has its way.
 */
export function follow<Key>(leads: ReadonlyMap<Key, Lead>, options: FollowOptions<Key>): Map<Key, Geometry> {
  return new Following(options).run(leads);
}
