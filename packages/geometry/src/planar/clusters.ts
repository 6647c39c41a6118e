import type { Position } from '../core/geometry.ts';
import { comparePlaces, withXY } from '../core/position.ts';
import { PlaceMap } from './place-map.ts';

interface Cluster {
  readonly place: Position;
  readonly rank: number;
  into?: Cluster;
}

function rootOf(cluster: Cluster): Cluster {
  let root = cluster;
  while (root.into) root = root.into;
  return root;
}

/** Groups of vertices so near each other that they become one: the one of least rank. */
export class Clusters {
  private readonly byPlace = new PlaceMap<Cluster>();

  /** Returns the place that both now go to. */
  unite(first: Position, firstRank: number, second: Position, secondRank: number): Position {
    const a = this.at(first, firstRank);
    const b = this.at(second, secondRank);
    const [winner, loser] = (a.rank - b.rank || comparePlaces(a.place, b.place)) < 0 ? [a, b] : [b, a];
    if (a !== b) loser.into = winner;
    return winner.place;
  }

  /** `position` itself if it stays. */
  settled(position: Position): Position {
    const cluster = this.byPlace.get(position);
    if (!cluster?.into) return position;
    const { place } = rootOf(cluster);
    return withXY(position, place[0], place[1]);
  }

  private at(place: Position, rank: number): Cluster {
    return rootOf(this.byPlace.get(place) ?? this.byPlace.set(place, { place, rank }));
  }
}
