import { fromTree, type Layout, type Position, type Tree } from '@metes/geometry';
import {
  type Cell,
  ColumnList,
  type Dataset,
  IMPLIED_WGS84,
  positionOf,
  type SourceFeature,
} from '../../infer/dataset.ts';
import { accepted, damaged, type Input } from '../../io/input.ts';
import { childrenNamed, childText, type Element, elementsOf, xmlEncoding } from '../../io/xml.ts';

const LAYERS = { wpt: 'waypoints', rte: 'routes', trk: 'tracks' };
const TEXT_FIELDS = /^(name|cmt|desc|src|sym|type|fix|link)$/;

function readPosition(point: Element, layout: Layout, where: string): Position {
  const [x, y] = [point.attributes.lon, point.attributes.lat].map((text) => Number(text?.trim() || Number.NaN));
  if (Number.isNaN(x + y)) throw damaged(`${where} has a point without a longitude and a latitude.`);
  return positionOf(layout, x, y, Number(childText(point, 'ele')));
}

/** The points of each line, or the one point of a waypoint. */
function runsOf(element: Element): Element[][] {
  if (element.name === 'trk') return childrenNamed(element, 'trkseg').map((segment) => childrenNamed(segment, 'trkpt'));
  return [element.name === 'rte' ? childrenNamed(element, 'rtept') : [element]];
}

/** The innermost elements, through any extensions. */
function valuesOf({ children }: Element): [name: string, value: string][] {
  return children.flatMap((child): [string, string][] => {
    if (child.name === 'trkseg' || child.name === 'rtept') return [];
    if (child.name === 'link') return [['link', child.attributes.href ?? '']];
    return child.children.length > 0 ? valuesOf(child) : [[child.name, child.text.trim()]];
  });
}

function openLayer(input: Input, encoding: string, tag: string, name: string): Dataset {
  const list = new ColumnList();
  return {
    name,
    format: 'GPX',
    unit: 'Feature',
    columns: list.columns,
    crs: IMPLIED_WGS84,
    encoding,
    *read(warnings): Generator<SourceFeature> {
      let place = 0;
      for (const element of elementsOf(input, encoding, [tag], warnings)) {
        const where = `Feature ${++place} of the ${name}`;
        const runs = runsOf(element);
        const layout = runs.some((run) => run.some((point) => childText(point, 'ele'))) ? 'XYZ' : 'XY';
        const lines = runs.map(
          (run): Tree => ({
            type: tag === 'wpt' ? 'POINT' : 'LINESTRING',
            points: run.map((point) => readPosition(point, layout, where)),
          }),
        );
        const values = valuesOf(element);
        const times = tag === 'wpt' ? [] : runs.flat().flatMap((point) => childText(point, 'time') ?? []);
        if (times.length > 0) {
          values.push(['begin', times[0]], ['end', times[times.length - 1]]);
          warnings.add('times_lost', 'Of the times along a line, only the first and the last are kept.');
        }
        const cells: Cell[] = [];
        for (const [field, value] of values) {
          const type = TEXT_FIELDS.test(field) ? 'text' : field === 'ele' ? 'real' : undefined;
          cells[list.placeOf({ name: field, type, handTyped: true })] = value || null;
        }
        const tree: Tree = tag === 'trk' ? { type: 'MULTILINESTRING', children: lines } : lines[0];
        yield { place, geometry: accepted(fromTree(tree, layout), where), cells };
      }
    },
  };
}

export function openGpx(input: Input): Dataset[] {
  const encoding = xmlEncoding(input);
  return Object.entries(LAYERS).map(([tag, name]) => openLayer(input, encoding, tag, name));
}
