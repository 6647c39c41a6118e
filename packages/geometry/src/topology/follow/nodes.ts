import type { Position } from '../../core/geometry.ts';
import { distance, leastBy, samePlace, withXY } from '../../core/position.ts';
import { PlaceMap } from '../../planar/place-map.ts';

/** A place that all features there go from together. */
export interface Node {
  readonly place: Position;
  /** Where it goes, once that is decided. It may stay. */
  to?: Position;
}

export function hasMoved(node: Node | undefined): node is Node & { to: Position } {
  return node?.to !== undefined && !samePlace(node.to, node.place);
}

/** A vertex where its node has gone, with its own Z and M. */
export function carriedBy(node: Node | undefined, vertex: Position): Position {
  return hasMoved(node) ? withXY(vertex, node.to[0], node.to[1]) : vertex;
}

export class Nodes {
  readonly #exact = new PlaceMap<Node>();
  readonly #cells = new PlaceMap<Node[]>();
  readonly #reach: number;

  constructor(reach: number) {
    this.#reach = reach;
  }

  at(position: Position): Node | undefined {
    return this.#exact.get(position);
  }

  /** The one in that very place, or else the nearest within reach. */
  near(position: Position): Node | undefined {
    const exact = this.at(position);
    if (exact) return exact;
    const [left, bottom] = this.#cellOf(position, -this.#reach);
    const [right, top] = this.#cellOf(position, this.#reach);
    const around = [...new Set([left, right])].flatMap((x) =>
      [...new Set([bottom, top])].flatMap((y) => this.#cells.get([x, y]) ?? []),
    );
    return leastBy(around, ({ place }) =>
      distance(place, position) <= this.#reach ? distance(place, position) : Infinity,
    );
  }

  /** The one in that very place, which is made if need be. */
  make(position: Position): Node {
    const known = this.at(position);
    if (known) return known;
    const node = this.#exact.set(position, { place: [position[0], position[1]] });
    const cell = this.#cellOf(position, 0);
    (this.#cells.get(cell) ?? this.#cells.set(cell, [])).push(node);
    return node;
  }

  #cellOf([x, y]: Position, shift: number): Position {
    const size = 16 * this.#reach;
    return [Math.floor((x + shift) / size), Math.floor((y + shift) / size)];
  }
}
