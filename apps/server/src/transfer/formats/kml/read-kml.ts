import { fromTree, type Geometry, type GeometryType, type Position, type Tree } from '@metes/geometry';
import type { FieldType } from '@metes/model';
import { assertVertexCount } from '../../../base/vertex-limit.ts';
import { shapeOrFault } from '../../infer/bad-shapes.ts';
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
import { quoted, type Warnings } from '../../io/warnings.ts';
import {
  childContent,
  childrenNamed,
  childText,
  contentOf,
  descendantsNamed,
  type Element,
  elementsOf,
  xmlEncoding,
} from '../../io/xml.ts';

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
    case 'Model': {
      const [location] = childrenNamed(element, 'Location');
      const parts = ['longitude', 'latitude', 'altitude'].map((name) => childText(location, name) ?? '');
      return location && { type: 'POINT', points: [readPosition(parts, where)] };
    }
    // The last three are not KML, but converters write them.
    case 'MultiGeometry':
    case 'MultiTrack':
    case 'MultiPoint':
    case 'MultiLineString':
    case 'MultiPolygon':
      return gathered(element.children.flatMap((child) => treeOf(child, where, input) ?? []));
    default:
      if (
        element.name === 'coordinates' ||
        (element.name !== 'ExtendedData' && descendantsNamed(element, 'coordinates').length > 0)
      )
        throw damaged(`${where}: <${element.name.slice(0, 40)}> is no geometry of KML.`);
      return undefined;
  }
}

function gathered(children: Tree[]): Tree {
  const isUniform =
    children.length > 0 && children.every(({ type }) => type === children[0].type && /^(POINT|LINE|POLY)/.test(type));
  return { type: isUniform ? (`MULTI${children[0].type}` as GeometryType) : 'GEOMETRYCOLLECTION', children };
}

function geometryOf(placemark: Element, where: string, input: Input): Geometry | null {
  const trees = placemark.children.flatMap((child) => treeOf(child, where, input) ?? []);
  return trees.length > 0 ? accepted(fromTree(trees.length > 1 ? gathered(trees) : trees[0], 'XYZ'), where) : null;
}

/** Like "Water/Valves". The outermost document is named only for what lies in no folder. */
function folderOf(placemark: Element): string | undefined {
  const names: string[] = [];
  for (let holder = placemark.parent; holder; holder = holder.parent) {
    const name = childText(holder, 'name');
    const isOutermost = holder.name === 'Document' && !holder.parent?.parent;
    if (name && !(isOutermost && names.length > 0)) names.unshift(name);
  }
  return names.join('/') || undefined;
}

/** The times of a placemark's tracks. */
function timesOf(placemark: Element, warnings: Warnings): string[] {
  const tracks = descendantsNamed(placemark, 'Track');
  const times = tracks.flatMap((track) => childrenNamed(track, 'when').flatMap(({ text }) => text.trim() || []));
  if (times.length > 0) warnings.add('times_lost', 'Of the times along a line, only the first and the last are kept.');
  if (tracks.some((track) => descendantsNamed(track, 'SimpleArrayData').length > 0))
    warnings.add('value_skipped', 'The values that a track has for each of its points are left out.');
  return times;
}

function valuesOf(placemark: Element, warnings: Warnings): [Column, string | undefined][] {
  const [extended] = childrenNamed(placemark, 'ExtendedData');
  const typed = childrenNamed(extended, 'SchemaData').flatMap((schema) => childrenNamed(schema, 'SimpleData'));
  const data = [
    ...typed.map((each): [Column, string] => [{ name: each.attributes.name ?? '' }, contentOf(each)]),
    ...childrenNamed(extended, 'Data').map((each): [Column, string | undefined] => [
      { name: each.attributes.name ?? '', handTyped: true },
      childContent(each, 'value') || undefined,
    ]),
    // Elements of any other namespace may stand there too.
    ...(extended?.children ?? [])
      .filter(({ name }) => name !== 'Data' && name !== 'SchemaData')
      .map((each): [Column, string | undefined] => [
        { name: each.name, handTyped: true },
        contentOf(each).trim() || undefined,
      ]),
  ];
  const [stamp] = childrenNamed(placemark, 'TimeStamp');
  const [span] = childrenNamed(placemark, 'TimeSpan');
  const times = timesOf(placemark, warnings);
  const own: [Column, string | undefined][] = [
    [{ name: 'name', type: 'text' }, childContent(placemark, 'name')],
    [{ name: 'description', type: 'text' }, childContent(placemark, 'description')],
    [{ name: 'address', type: 'text' }, childContent(placemark, 'address')],
    [{ name: 'phoneNumber', type: 'text' }, childContent(placemark, 'phoneNumber')],
    [{ name: 'snippet', type: 'text' }, childContent(placemark, 'Snippet') ?? childContent(placemark, 'snippet')],
    [{ name: 'timestamp' }, childText(stamp, 'when')],
    [{ name: 'begin' }, childText(span, 'begin') ?? times[0]],
    [{ name: 'end' }, childText(span, 'end') ?? times.at(-1)],
    [{ name: 'folder', type: 'text', onlyIfVaried: true }, folderOf(placemark)],
  ];
  const isNew = ([{ name }, value]: (typeof own)[number]): boolean =>
    Boolean(value) && !data.some(([other]) => other.name.toLowerCase() === name.toLowerCase());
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
        ['Placemark', 'Schema', 'NetworkLink', 'GroundOverlay', 'PhotoOverlay'],
        warnings,
      )) {
        if (element.name === 'Schema') {
          for (const { attributes } of childrenNamed(element, 'SimpleField')) {
            list.placeOf({ name: attributes.name ?? '', type: FIELD_TYPES.get(attributes.type) });
          }
        } else if (element.name === 'Placemark') {
          const cells: Cell[] = [];
          for (const [column, value] of valuesOf(element, warnings)) cells[list.placeOf(column)] = value;
          const where = `Feature ${++place}`;
          yield { place, ...shapeOrFault(where, warnings, () => geometryOf(element, where, input)), cells };
        } else
          warnings.add('link_skipped', 'A network link or an image overlay is left out, as links are never followed.');
      }
    },
  };
}
