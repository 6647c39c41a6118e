import { fromTree, type Geometry, type GeometryType, type Position, type Tree } from '@metes/geometry';
import type { FieldType } from '@metes/model';
import { assertVertexCount } from '../../../base/vertex-limit.ts';
import {
  type Cell,
  type Column,
  ColumnList,
  type Dataset,
  IMPLIED_WGS84,
  positionOf,
  type SourceFeature,
} from '../../infer/dataset.ts';
import { accepted, damaged, type Input } from '../../io/input.ts';
import { quoted } from '../../io/warnings.ts';
import { childrenNamed, childText, type Element, elementsOf, xmlEncoding } from '../../io/xml.ts';

/** A string may be a date, as KML has no type for those. */
const FIELD_TYPES = new Map<string | undefined, FieldType>([
  ...['int', 'uint', 'short', 'ushort'].map((name) => [name, 'integer'] as const),
  ['float', 'real'],
  ['double', 'real'],
  ['bool', 'boolean'],
]);

function readPosition(parts: string[], where: string): Position {
  const [x, y, z] = parts.map((part) => (part === '' ? Number.NaN : Number(part)));
  if (Number.isNaN(x + y) || parts.length > 3)
    throw damaged(`${where}: ${quoted(parts.join())} is no longitude and latitude.`);
  return positionOf('XYZ', x, y, z);
}

function treeOf(element: Element, where: string, input: Input): Tree | undefined {
  const line = (holder: Element): Tree => {
    const tuples = childText(holder, 'coordinates')?.split(/\s+/).join(' ').replace(/ ?, ?/g, ',').match(/\S+/g) ?? [];
    assertVertexCount(tuples.length, input.limits);
    return { type: 'LINESTRING', points: tuples.map((tuple) => readPosition(tuple.split(','), where)) };
  };
  const rings = (side: string): Tree[] =>
    childrenNamed(element, side).flatMap((each) => childrenNamed(each, 'LinearRing').map(line));
  switch (element.name) {
    case 'Point':
      return { ...line(element), type: 'POINT' };
    case 'LineString':
    case 'LinearRing':
      return line(element);
    case 'Polygon':
      return { type: 'POLYGON', children: [...rings('outerBoundaryIs'), ...rings('innerBoundaryIs')] };
    case 'Track':
      return {
        type: 'LINESTRING',
        points: childrenNamed(element, 'coord').map(({ text }) => readPosition(text.trim().split(/\s+/), where)),
      };
    case 'MultiGeometry':
    case 'MultiTrack': {
      const children = element.children.flatMap((child) => treeOf(child, where, input) ?? []);
      const isUniform =
        children.length > 0 &&
        children.every(({ type }) => type === children[0].type && /^(POINT|LINE|POLY)/.test(type));
      return { type: isUniform ? (`MULTI${children[0].type}` as GeometryType) : 'GEOMETRYCOLLECTION', children };
    }
    default:
      return undefined;
  }
}

function geometryOf(placemark: Element, where: string, input: Input): Geometry | null {
  const [tree] = placemark.children.flatMap((child) => treeOf(child, where, input) ?? []);
  return tree ? accepted(fromTree(tree, 'XYZ'), where) : null;
}

function valuesOf(placemark: Element): [Column, string | undefined][] {
  const [extended] = childrenNamed(placemark, 'ExtendedData');
  const typed = childrenNamed(extended, 'SchemaData').flatMap((schema) => childrenNamed(schema, 'SimpleData'));
  const data = [
    ...typed.map(({ attributes, text }): [Column, string] => [{ name: attributes.name ?? '' }, text]),
    ...childrenNamed(extended, 'Data').map((each): [Column, string | undefined] => [
      { name: each.attributes.name ?? '', handTyped: true },
      childText(each, 'value') || undefined,
    ]),
  ];
  const [stamp] = childrenNamed(placemark, 'TimeStamp');
  const [span] = childrenNamed(placemark, 'TimeSpan');
  const own: [Column, string | undefined][] = [
    [{ name: 'name', type: 'text' }, childText(placemark, 'name')],
    [{ name: 'description', type: 'text' }, childText(placemark, 'description')],
    [{ name: 'timestamp' }, childText(stamp, 'when')],
    [{ name: 'begin' }, childText(span, 'begin')],
    [{ name: 'end' }, childText(span, 'end')],
    [{ name: 'folder', type: 'text', onlyIfVaried: true }, childText(placemark.parent, 'name')],
  ];
  const isNew = ([{ name }, value]: (typeof own)[number]): boolean =>
    Boolean(value) && !data.some(([other]) => other.name.toLowerCase() === name);
  return [...own.filter(isNew), ...data];
}

/** All placemarks make one layer. If they lie in several folders, a field says in which. */
export function openKml(input: Input): Dataset {
  const encoding = xmlEncoding(input);
  const list = new ColumnList();
  return {
    name: input.name,
    format: 'KML',
    unit: 'Feature',
    columns: list.columns,
    crs: IMPLIED_WGS84,
    encoding,
    zeroIsFlat: true,
    spellsJson: true,
    *read(warnings): Generator<SourceFeature> {
      let place = 0;
      for (const element of elementsOf(
        input,
        encoding,
        ['Placemark', 'Schema', 'NetworkLink', 'GroundOverlay'],
        warnings,
      )) {
        if (element.name === 'Schema') {
          for (const { attributes } of childrenNamed(element, 'SimpleField')) {
            list.placeOf({ name: attributes.name ?? '', type: FIELD_TYPES.get(attributes.type) });
          }
        } else if (element.name === 'Placemark') {
          const cells: Cell[] = [];
          for (const [column, value] of valuesOf(element)) cells[list.placeOf(column)] = value;
          yield { place: ++place, geometry: geometryOf(element, `Feature ${place}`, input), cells };
        } else
          warnings.add('link_skipped', 'A network link or an image overlay is left out, as links are never followed.');
      }
    },
  };
}
