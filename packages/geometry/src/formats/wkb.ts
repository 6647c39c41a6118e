import { type Refusal, refuse } from '@metes/refusals';
import type { Geometry, GeometryType, Layout, Position } from '../core/geometry.ts';
import { hasM, hasZ, layoutOf } from '../core/type-name.ts';
import { assemble, checkChild, checkDepth, Malformed, notFinite, refusingMalformed } from './assemble.ts';
import { holdsPoints, type Tree, toTree } from './tree.ts';

/** By type code, which FlatGeobuf shares. PolyhedralSurface, TIN and Triangle (15 to 17) read as the polygons that they are made of. */
export const WKB_TYPES: readonly (GeometryType | null)[] = [
  null,
  'POINT',
  'LINESTRING',
  'POLYGON',
  'MULTIPOINT',
  'MULTILINESTRING',
  'MULTIPOLYGON',
  'GEOMETRYCOLLECTION',
  'CIRCULARSTRING',
  'COMPOUNDCURVE',
  'CURVEPOLYGON',
  'MULTICURVE',
  'MULTISURFACE',
  null,
  null,
  'MULTIPOLYGON',
  'MULTIPOLYGON',
  'POLYGON',
];
const EWKB_Z = 0x80000000;
const EWKB_M = 0x40000000;
const EWKB_SRID = 0x20000000;

class WkbReader {
  layout: Layout = 'XY';
  private at = 0;
  private littleEndian = true;
  private readonly view: DataView;

  constructor(bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  document(): Tree {
    const tree = this.geometry(1);
    if (this.at < this.view.byteLength) throw new Malformed(refuse('malformed_geometry.wkb_long'));
    return tree;
  }

  private need(byteCount: number): void {
    if (this.at + byteCount > this.view.byteLength) throw new Malformed(refuse('malformed_geometry.wkb_short'));
  }

  private integer(): number {
    this.need(4);
    this.at += 4;
    return this.view.getUint32(this.at - 4, this.littleEndian);
  }

  private double(): number {
    this.at += 8;
    return this.view.getFloat64(this.at - 8, this.littleEndian);
  }

  private measure(): number {
    const value = this.double();
    return Number.isFinite(value) ? value : Number.NaN;
  }

  private points(count: number, mayBeEmpty = false): Position[] {
    const size = this.layout.length;
    this.need(count * size * 8);
    const points: Position[] = [];
    for (let i = 0; i < count; i++) {
      const x = this.double();
      const y = this.double();
      if (size === 2) points.push([x, y]);
      else points.push(size === 3 ? [x, y, this.measure()] : [x, y, this.measure(), this.measure()]);
      if (Number.isFinite(x) && Number.isFinite(y)) continue;
      if (mayBeEmpty && Number.isNaN(x) && Number.isNaN(y)) return [];
      throw notFinite();
    }
    return points;
  }

  private header(depth: number): GeometryType {
    this.need(1);
    const order = this.view.getUint8(this.at++);
    if (order > 1) throw new Malformed(refuse('malformed_geometry.wkb_order', { order }));
    this.littleEndian = order === 1;
    const flags = this.integer();
    const code = flags & 0x1fffffff;
    const dimensions = Math.floor(code / 1000);
    const type = WKB_TYPES[code % 1000];
    if (!type || dimensions > 3) throw new Malformed(refuse('malformed_geometry.wkb_type', { type: code }));
    if (flags & EWKB_SRID) this.integer();
    const layout = layoutOf(Boolean(flags & EWKB_Z || dimensions & 1), Boolean(flags & EWKB_M || dimensions & 2));
    if (depth > 1 && layout !== this.layout) throw new Malformed(refuse('malformed_geometry.wkb_parts'));
    this.layout = layout;
    return type;
  }

  private geometry(depth: number): Tree {
    checkDepth(depth);
    const type = this.header(depth);
    if (type === 'POINT') return { type, points: this.points(1, true) };
    const count = this.integer();
    if (holdsPoints(type)) return { type, points: this.points(count) };
    const children: Tree[] = [];
    for (let i = 0; i < count; i++) {
      const child: Tree =
        type === 'POLYGON' ? { type: 'LINESTRING', points: this.points(this.integer()) } : this.geometry(depth + 1);
      checkChild(type, child.type);
      children.push(child);
    }
    return { type, children };
  }
}

/**
 * Reads ISO WKB and EWKB in either byte order. PostGIS stores shapes that WKT would refuse, and they have to be shown
 * to be mended: an open ring is closed, a short line or ring repeats a vertex, and an infinite Z or M is unknown.
 */
export function parseWkb(bytes: Uint8Array): Geometry | Refusal {
  return refusingMalformed(() => {
    const reader = new WkbReader(bytes);
    const tree = reader.document();
    return assemble(tree, reader.layout, true);
  });
}

function bodySize({ type, points, children = [] }: Tree, positionSize: number): number {
  if (points) return type === 'POINT' ? positionSize : 4 + points.length * positionSize;
  const headerSize = type === 'POLYGON' ? 0 : 5;
  return children.reduce((sum, child) => sum + headerSize + bodySize(child, positionSize), 4);
}

/** ISO WKB, little-endian. */
export function formatWkb(geometry: Geometry): Uint8Array {
  const { layout } = geometry;
  const root = toTree(geometry);
  const bytes = new Uint8Array(5 + bodySize(root, layout.length * 8));
  const view = new DataView(bytes.buffer);
  const dimensions = (hasZ(layout) ? 1000 : 0) + (hasM(layout) ? 2000 : 0);
  let at = 0;
  const writeInteger = (value: number): void => {
    view.setUint32(at, value, true);
    at += 4;
  };
  const writePosition = (position: readonly number[]): void => {
    for (let i = 0; i < layout.length; i++, at += 8) view.setFloat64(at, position[i] ?? Number.NaN, true);
  };
  const write = ({ type, points, children = [] }: Tree, withHeader: boolean): void => {
    if (withHeader) {
      bytes[at++] = 1;
      writeInteger(WKB_TYPES.indexOf(type) + dimensions);
    }
    if (type === 'POINT') writePosition(points?.[0] ?? []);
    else {
      writeInteger((points ?? children).length);
      points?.forEach(writePosition);
      for (const child of children) write(child, type !== 'POLYGON');
    }
  };
  write(root, true);
  return bytes;
}
