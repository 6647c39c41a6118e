import { fromParts, type Part, type Position } from '@metes/geometry';
import { isFinitePosition, type Layer, transformBox } from '@metes/model';
import type { Stores } from '../editor.ts';
import { type Overlay, shapeOverlay } from '../overlay.ts';

const SMALLEST_CELL_PIXELS = 8;

/** The layer's precision grid, once its cells are large enough to tell apart. */
export function gridOverlay({ project }: Stores<'project'>, layer: Layer | null): Overlay[] {
  if (!layer?.precision) return [];
  const spacing = layer.precision;
  const { box: view } = project.viewport.value;
  const box = transformBox(view, project.fromMap(layer));
  const mostLines = (view[2] - view[0]) / project.pixels(SMALLEST_CELL_PIXELS);
  if (!box || (box[2] - box[0]) / spacing > mostLines) return [];
  const multiples = (low: number, high: number): number[] => {
    const first = Math.ceil(low / spacing);
    return Array.from({ length: Math.floor(high / spacing) - first + 1 }, (_, i) => (first + i) * spacing);
  };
  const line = (...ends: Position[]): Part[] => {
    const points = ends.map(project.toMap(layer));
    return points.every(isFinitePosition) ? [{ kind: 'line', paths: [{ points }] }] : [];
  };
  const parts = [
    ...multiples(box[0], box[2]).flatMap((x) => line([x, box[1]], [x, box[3]])),
    ...multiples(box[1], box[3]).flatMap((y) => line([box[0], y], [box[2], y])),
  ];
  return shapeOverlay('grid', fromParts(parts, 'XY'));
}
