import { boxAround, growBox, unionOfBoxes } from '../../core/box.ts';
import type { Box, Position } from '../../core/geometry.ts';
import { cutSegment } from '../../core/path.ts';
import { distance, leastBy, samePlace } from '../../core/position.ts';
import {
  distanceToSegment,
  hasLength,
  pointOnSegment,
  type Segment,
  segmentBox,
  segmentLength,
} from '../../core/segment.ts';
import { pathBox } from '../../measure/measure.ts';
import { ShapeTree } from '../../snapping/shape-tree.ts';
import { SnapIndex } from '../../snapping/snap-index.ts';
import type { Course } from './course.ts';
import { hasMoved, type Node, Nodes } from './nodes.ts';
import type { Section } from './sections.ts';
import { type Body, Shift } from './shift.ts';

/** A chord runs along its arc if it strays from it by less than this share of its length, as one of 10° does. */
const CHORD_SAG = 0.022;

/** The stretch of a shift that a piece runs along. */
export interface Cover {
  readonly shift: Shift;
  readonly from: number;
  readonly to: number;
}

interface Boxed {
  readonly shift: Shift;
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

/** The shifts of one edit, and the features around them. */
export class Web {
  readonly reach: number;
  readonly nodes: Nodes;
  readonly bodies = new SnapIndex<Body>();
  /** Of all shifts. */
  box: Box | null = null;
  readonly #shifts: Boxed[] = [];
  readonly #tree = new ShapeTree<Boxed>({ has: () => true, all: () => [...this.#shifts] });

  constructor(reach: number) {
    this.reach = reach;
    this.nodes = new Nodes(reach);
  }

  add(body: Body, section: Section): Shift {
    const shift = new Shift(body, this.#shifts.length, section);
    const { old } = shift;
    for (let at = 0; at <= old.end; at++) {
      const node = this.nodes.make(old.positionAt(at));
      if (shift.isPaired || at === 0) shift.addStation(at, node).image = at;
      else if (at === old.end) shift.addStation(at, node).image = shift.next.end;
    }
    const box = growBox(pathBox(old.path), this.reach);
    const boxed = { shift, minX: box[0], minY: box[1], maxX: box[2], maxY: box[3] };
    this.#shifts.push(boxed);
    this.#tree.add(boxed);
    this.box = unionOfBoxes(box, this.box ?? box);
    return shift;
  }

  /** In order of rank. */
  shiftsIn(box: Box): Shift[] {
    return this.#tree
      .search(box)
      .map(({ shift }) => shift)
      .sort((a, b) => a.rank - b.rank);
  }

  /** `edge` with a vertex at each vertex of a shift that lies on it. */
  cut(edge: Segment): Segment[] {
    const { reach } = this;
    const box = growBox(segmentBox(edge), reach);
    const places = this.shiftsIn(box)
      .flatMap(({ old }) => old.segmentsIn(box))
      .flatMap(({ start, end }) => [start, end])
      .filter((p) => distance(p, edge.start) > reach && distance(p, edge.end) > reach)
      .filter((p) => distanceToSegment(edge, p) <= reach);
    return cutSegment(edge, places);
  }

  /**
   * `cut`, but only where the edge starts to run along a shift or is pulled aside. A vertex that slides along the outline
   * of `body` pulls nothing.
   */
  piecesOf(body: Body, edge: Segment): Segment[] {
    const pieces = this.cut(edge);
    const needed = pieces.slice(1).filter((piece, nth) => {
      const node = this.nodes.at(piece.start);
      return this.coverOf(piece) || this.coverOf(pieces[nth]) || (hasMoved(node) && !this.#isOn(body, node.to));
    });
    if (needed.length === pieces.length - 1) return pieces;
    return cutSegment(
      edge,
      needed.map(({ start }) => start),
    );
  }

  /** By the first shift that it runs along. */
  coverOf(piece: Segment): Cover | undefined {
    for (const shift of this.shiftsIn(boxAround(piece.start, 0))) {
      const cover = this.coverBy(shift, piece);
      if (cover) return cover;
    }
    return undefined;
  }

  coverBy(shift: Shift, piece: Segment): Cover | undefined {
    if (!hasLength(piece)) return undefined;
    const middle = pointOnSegment(piece, 0.5);
    const hosts = shift.old
      .segmentsIn(boxAround(piece.start, this.reach))
      .filter((host) => hasLength(host) && this.#runsAlong(piece, middle, host));
    const host = leastBy(hosts, (each) => distanceToSegment(each, middle));
    if (!host) return undefined;
    let from = this.placeOn(shift, host, piece.start);
    let to = this.placeOn(shift, host, piece.end);
    if (samePlace(host.start, host.end)) {
      // A full circle has both its ends in one place.
      const half = shift.old.placeOn(host, middle, 0);
      if (Number.isInteger(from)) from = host.index + (Number.isInteger(to) || half < to ? 0 : 1);
      if (Number.isInteger(to)) to = host.index + (half > from ? 1 : 0);
    }
    return from === to ? undefined : { shift, from, to };
  }

  /** The places of a shift at which `position` lies on it, as a closed one has two for its start. */
  placesOn(shift: Shift, position: Position): number[] {
    const hosts = shift.old
      .segmentsIn(boxAround(position, this.reach))
      .filter((host) => distanceToSegment(host, position) <= this.reach);
    const exact = hosts.filter(({ start, end }) => samePlace(start, position) || samePlace(end, position));
    return [...new Set((exact.length > 0 ? exact : hosts).map((host) => this.placeOn(shift, host, position)))];
  }

  /** The node of a station at a place of a shift, where a feature has `position`. */
  nodeFor(shift: Shift, at: number, position: Position): Node {
    if (Number.isInteger(at)) return this.nodes.make(shift.old.positionAt(at));
    return this.nodes.near(position) ?? this.nodes.make(position);
  }

  /** All vertices of one node get the same number. */
  placeOn({ old }: Shift, host: Segment, position: Position): number {
    return old.placeOn(host, this.nodes.near(position)?.place ?? position, this.reach);
  }

  liesOn(course: Course, position: Position): boolean {
    const { reach } = this;
    return course.segmentsIn(boxAround(position, reach)).some((each) => distanceToSegment(each, position) <= reach);
  }

  #runsAlong(piece: Segment, middle: Position, host: Segment): boolean {
    const { reach } = this;
    const isChord = (piece.arc === null) !== (host.arc === null);
    const sag = isChord ? CHORD_SAG * segmentLength(piece) : 0;
    return (
      distanceToSegment(host, piece.start) <= reach &&
      distanceToSegment(host, piece.end) <= reach &&
      distanceToSegment(host, middle) <= Math.max(2 * reach, sag)
    );
  }

  #isOn(body: Body, position: Position): boolean {
    const filter = (other: Body): boolean => other === body;
    return this.bodies.snap(position, { tolerance: this.reach, kinds: ['segment'], filter }) !== null;
  }
}
