import type { Geometry, Layout, Position } from '../core/geometry.ts';
import { formatTypeName } from '../core/type-name.ts';
import { CHILD_TYPES, type Tree, toTree } from './tree.ts';

function formatNumber(value: number): string {
  return Object.is(value, -0) ? '-0' : `${value}`;
}

function formatPosition(position: Position): string {
  let text = `${formatNumber(position[0])} ${formatNumber(position[1])}`;
  for (let i = 2; i < position.length; i++) text += ` ${formatNumber(position[i])}`;
  return text;
}

function formatTree({ type, points, children = [] }: Tree, layout: Layout, named: boolean): string {
  const unnamed = CHILD_TYPES[type]?.[0];
  const items = points?.map(formatPosition) ?? children.map((tree) => formatTree(tree, layout, tree.type !== unnamed));
  const body = items.length ? `(${items.join(', ')})` : 'EMPTY';
  return named ? `${formatTypeName({ type, layout })} ${body}` : body;
}

/** ISO WKT with the fewest digits that read back to the same bits. */
export function formatWkt(geometry: Geometry): string {
  return formatTree(toTree(geometry), geometry.layout, true);
}
