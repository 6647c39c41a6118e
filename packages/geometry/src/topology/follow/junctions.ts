import { boxOf, growBox } from '../../core/box.ts';
import type { Position } from '../../core/geometry.ts';
import { joinPaths } from '../../core/path.ts';
import { distance, interpolate, leastBy, samePlace } from '../../core/position.ts';
import { distanceToSegment, pathSegments, type Segment, segmentBox } from '../../core/segment.ts';
import { forEachPath, forEachVertex } from '../../core/vertices.ts';
import { contacts, roundingTolerance } from '../../intersect/contact.ts';
import { containsPoint } from '../../measure/locate.ts';
import { PlaceMap } from '../../planar/place-map.ts';
import { Course } from './course.ts';
import type { Body, Departure, Shift, Station } from './shift.ts';
import type { Web } from './web.ts';

export interface JunctionOptions {
  /** Junctions keep their share of the length, where otherwise a boundary that leaves keeps its direction. */
  readonly isProportional?: boolean;
  /** Gives a new junction its place on a grid. */
  round?(position: Position): Position;
}

/** A place of the new course for a station. */
interface Landing {
  readonly image: number;
  readonly place?: Position;
  /** The vertices of a departing boundary that the lead has grown over. */
  readonly swallowed?: readonly Position[];
}

/** A boundary that meets the new course at a flatter angle would carry its junction more than this many times as far. */
const MOST_SLIDE = 3;

const verticesAfter = new WeakMap<Body, PlaceMap<true>>();

function hasVertexAfter(body: Body, position: Position): boolean {
  const places = verticesAfter.get(body) ?? new PlaceMap<true>();
  if (body.after && !verticesAfter.has(body)) forEachVertex(body.after, (vertex) => places.set(vertex, true));
  verticesAfter.set(body, places);
  return places.get(position) === true;
}

/** The edges of a departing boundary, from the junction on, each with its far end. */
function* onward({ body, edge, piece, isAtStart }: Departure): Generator<{ edge: Segment; far: Position }> {
  yield { edge: piece, far: isAtStart ? piece.end : piece.start };
  let edges: Segment[] = [];
  forEachPath(body.before, (path, first, { kind }) => {
    if (edge.index < first || edge.index >= first + path.points.length) return;
    const all = pathSegments(path, first);
    const at = all.findIndex(({ index }) => index === edge.index);
    const ahead = isAtStart ? all.slice(at + 1) : all.slice(0, at).reverse();
    const behind = isAtStart ? all.slice(0, at) : all.slice(at + 1).reverse();
    edges = kind === 'polygon' ? [...ahead, ...behind] : ahead;
  });
  for (const next of edges) yield { edge: next, far: isAtStart ? next.end : next.start };
}

class Junctions {
  readonly #web: Web;
  readonly #shift: Shift;

  constructor(web: Web, shift: Shift) {
    this.#web = web;
    this.#shift = shift;
  }

  /** Where it has been sent already, where two leads both have it, or where it is. */
  settled({ node, departures }: Station): Landing | undefined {
    const { next } = this.#shift;
    const { reach } = this.#web;
    if (node.to) return { image: next.nearest(node.to, reach) };
    const lead = departures.find(({ body }) => body.after && !hasVertexAfter(body, node.place))?.body;
    const common = lead ? next.segments.filter(({ start }) => hasVertexAfter(lead, start)) : [];
    const agreed = leastBy(common, ({ start }) => distance(start, node.place));
    if (agreed) return { image: agreed.index };
    if (!this.#web.liesOn(next, node.place)) return undefined;
    const image = next.nearest(node.place, reach);
    return { image, place: Number.isInteger(image) ? undefined : node.place };
  }

  /** Where the one boundary that leaves here meets the new course, so that it is only cut short or continued. */
  inLine({ node, at, departures }: Station): Landing | undefined {
    const { next, isPaired } = this.#shift;
    const farOf = ({ piece, isAtStart }: Departure): Position => (isAtStart ? piece.end : piece.start);
    const shortest = leastBy(departures, (each) => distance(farOf(each), node.place));
    if (!shortest) return undefined;
    const far = farOf(shortest);
    if (departures.some(({ piece }) => distanceToSegment(piece, far) > 2 * this.#web.reach)) return undefined;
    const cutShort = this.#crossingAhead(node.place, shortest);
    if (cutShort || shortest.piece.arc || samePlace(far, node.place)) return cutShort;
    const otherwise = next.positionAt(isPaired ? at : next.nearest(node.place, 0));
    const furthest = MOST_SLIDE * distance(otherwise, node.place);
    const end = interpolate(node.place, [far[0], far[1]], -furthest / distance(far, node.place));
    return this.#crossing({ start: node.place, end, arc: null, index: 0 }, node.place);
  }

  nearest({ node }: Station): Landing | undefined {
    return this.#shift.isPaired ? undefined : { image: this.#shift.next.nearest(node.place, this.#web.reach) };
  }

  #crossingAhead(junction: Position, departure: Departure): Landing | undefined {
    const { before, after } = this.#shift.body;
    const swallowed: Position[] = [];
    for (const { edge, far } of onward(departure)) {
      const landing = this.#crossing(edge, swallowed.at(-1) ?? junction);
      if (landing) return { ...landing, swallowed };
      if (!after || !containsPoint(after, far) || containsPoint(before, far)) break;
      swallowed.push(far);
    }
    return undefined;
  }

  /** Of `edge` with the new course, nearest to `from`. */
  #crossing(edge: Segment, from: Position): Landing | undefined {
    const { next } = this.#shift;
    const tolerance = roundingTolerance(boxOf([edge.start, edge.end]));
    const found = next
      .segmentsIn(growBox(segmentBox(edge), tolerance))
      .flatMap((segment) => contacts(edge, segment, tolerance).map((place) => ({ segment, place })));
    const nearest = leastBy(found, ({ place }) => distance(place, from));
    if (!nearest) return undefined;
    const image = next.placeOn(nearest.segment, nearest.place, this.#web.reach);
    return { image, place: Number.isInteger(image) ? undefined : nearest.place };
  }
}

/** A ring of which nothing corresponds is turned to start where its first vertex goes. */
function startFreeRing(shift: Shift, landing: Landing | undefined): void {
  const { next, stations } = shift;
  const [first] = stations;
  const image = landing?.image ?? leastBy(next.segments, ({ start }) => distance(start, first.node.place))?.index ?? 0;
  if (image > 0 && image < next.end) {
    shift.next = new Course(joinPaths([next.stretch(image, next.end), next.stretch(0, image)]));
  }
  first.node.to ??= landing?.place ?? shift.next.positionAt(0);
}

/** The ends of a shift and its paired vertices go where the tool has put them, unless an earlier one has a claim. */
export function claimVertices({ stations, next, isFree }: Shift): void {
  for (const { image, node } of isFree ? [] : stations) {
    const to = image === undefined ? node.place : next.positionAt(image);
    if (!samePlace(to, node.place)) node.to ??= to;
  }
}

/** Decides where on the new course each other station goes. They keep their order. */
export function placeJunctions(web: Web, shift: Shift, { isProportional, round = (p) => p }: JunctionOptions): void {
  const junctions = new Junctions(web, shift);
  const natural = [(each: Station) => junctions.inLine(each), (each: Station) => junctions.nearest(each)];
  const finders = [(each: Station) => junctions.settled(each), ...(isProportional ? [] : natural)];
  const { stations } = shift;
  const land = ({ node }: Station, { image, place, swallowed = [] }: Landing): void => {
    const found = place ?? shift.next.positionAt(image);
    node.to ??= found === node.place || Number.isInteger(image) ? found : round(found);
    for (const vertex of swallowed) web.nodes.make(vertex).to ??= node.to;
  };
  if (shift.isFree) {
    const [first] = stations;
    const isJunction = first.departures.length > 0 || first.node.to;
    const landing = isJunction
      ? finders.reduce<Landing | undefined>((found, find) => found ?? find(first), undefined)
      : undefined;
    if (landing) land(first, landing);
    startFreeRing(shift, landing);
    stations[stations.length - 1].image = shift.next.end;
  }
  for (const find of [...finders, undefined]) {
    forEachOpen(stations, (station, before, after) => {
      const landing = find ? find(station) : { image: shift.imageBetween(before, after, station.at) };
      if (!landing || (find && !(landing.image > (before.image ?? 0) && landing.image < (after.image ?? 0)))) return;
      station.image = landing.image;
      land(station, landing);
    });
  }
}

/** Each station that has no image yet, with the nearest on either side that have one. */
function forEachOpen(
  stations: readonly Station[],
  visit: (open: Station, before: Station, after: Station) => void,
): void {
  let before = stations[0];
  let after = 0;
  for (const [at, station] of stations.entries()) {
    if (station.image === undefined) {
      while (after <= at || stations[after].image === undefined) after++;
      visit(station, before, stations[after]);
    }
    if (station.image !== undefined) before = station;
  }
}
