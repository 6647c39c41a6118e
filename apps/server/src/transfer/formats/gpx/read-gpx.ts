import { fromTree, type Geometry, type Layout, type Position, type Tree } from '@metes/geometry';
import { shapeOrFault } from '../../infer/bad-shapes.ts';
import {
  type Cell,
  ColumnList,
  type Dataset,
  IMPLIED_WGS84,
  positionOf,
  type SourceFeature,
} from '../../infer/dataset.ts';
import { accepted, damaged, type Input } from '../../io/input.ts';
import { quoted, type Warnings } from '../../io/warnings.ts';
import { childrenNamed, childText, type Element, elementsOf, xmlEncoding } from '../../io/xml.ts';

const LAYERS = { wpt: 'waypoints', rte: 'routes', trk: 'tracks' };
const MAX_REPEATS = 5;
const TEXT_FIELDS = /^(name|cmt|desc|src|sym|type|fix|link)$/;

/** NaN if the point has none. */
function heightOf(point: Element): number {
  return Number(childText(point, 'ele')?.replace(',', '.') || Number.NaN);
}

function readPosition(point: Element, layout: Layout, where: string): Position {
  const [x, y] = [point.attributes.lon, point.attributes.lat].map((text) => Number(text?.trim() || Number.NaN));
  if (Number.isNaN(x + y)) throw damaged(`${where} has a point without a longitude and a latitude.`);
  return positionOf(layout, x, y, heightOf(point));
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

function geometryOf(tag: string, runs: Element[][], where: string): Geometry {
  const layout = runs.some((run) => run.some((point) => Number.isFinite(heightOf(point)))) ? 'XYZ' : 'XY';
  const lines = runs.map(
    (run): Tree => ({
      type: tag === 'wpt' ? 'POINT' : 'LINESTRING',
      points: run.map((point) => readPosition(point, layout, where)),
    }),
  );
  return accepted(fromTree(tag === 'trk' ? { type: 'MULTILINESTRING', children: lines } : lines[0], layout), where);
}

/** A vertex holds a height, and nothing else that its point has. */
function warnOfPointValues(points: readonly Element[], where: string, warnings: Warnings): void {
  const names = new Set(points.flatMap((point) => valuesOf(point).flatMap(([name, value]) => (value ? name : []))));
  const lost = [...names].filter((name) => name !== 'ele' && name !== 'time').slice(0, 10);
  if (lost.length > 0)
    warnings.add(
      'value_skipped',
      `${where} is a line, so what its points have as ${lost.map(quoted).join(', ')} is left out.`,
    );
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
        if (tag !== 'wpt') warnOfPointValues(runs.flat(), where, warnings);
        const values = valuesOf(element);
        const times = tag === 'wpt' ? [] : runs.flat().flatMap((point) => childText(point, 'time') ?? []);
        if (times.length > 0) {
          values.push(['begin', times[0]], ['end', times[times.length - 1]]);
          warnings.add('times_lost', 'Of the times along a line, only the first and the last are kept.');
        }
        const cells: Cell[] = [];
        const seen = new Map<string, number>();
        for (const [field, value] of values) {
          const type = TEXT_FIELDS.test(field) ? 'text' : field === 'ele' ? 'real' : undefined;
          // A point may have several links, and an extension may repeat any name.
          const count = (seen.get(field) ?? 0) + 1;
          seen.set(field, count);
          const column = { name: count > 1 ? `${field}_${count}` : field, type, handTyped: true } as const;
          if (count <= MAX_REPEATS) cells[list.placeOf(column)] = value || null;
          else if (value)
            warnings.add('value_skipped', `${where} keeps only the first ${MAX_REPEATS} of its ${quoted(field)}.`, {
              field,
            });
        }
        yield { place, ...shapeOrFault(where, warnings, () => geometryOf(tag, runs, where)), cells };
      }
    },
  };
}

export function openGpx(input: Input): Dataset[] {
  const encoding = xmlEncoding(input);
  return Object.entries(LAYERS).map(([tag, name]) => openLayer(input, encoding, tag, name));
}
