import { forEachPath, type Geometry, isClosed, type Position } from '@metes/geometry';

export interface LineEnd {
  readonly position: Position;
  readonly vertex: number;
}

export function lineEndsOf(geometry: Geometry): LineEnd[] {
  const ends: LineEnd[] = [];
  forEachPath(geometry, ({ points }, first, { kind }) => {
    if (kind !== 'line' || isClosed(points)) return;
    ends.push(
      { position: points[0], vertex: first },
      { position: points[points.length - 1], vertex: first + points.length - 1 },
    );
  });
  return ends;
}
