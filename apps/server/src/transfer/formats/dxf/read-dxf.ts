import {
  fromParts,
  type Geometry,
  mapPositions,
  type Part,
  point,
  RADIANS_PER_DEGREE,
  segmentize,
  vertexCount,
} from '@metes/geometry';
import { MAX_NESTING } from '../../../base/exact-json.ts';
import { problem } from '../../../base/problem.ts';
import { assertVertexCount } from '../../../base/vertex-limit.ts';
import { shapeOrFault } from '../../infer/bad-shapes.ts';
import { type Cell, ColumnList, type Dataset, positionOf, type SourceFeature } from '../../infer/dataset.ts';
import { crsBeside } from '../../infer/prj.ts';
import { damaged, type Input } from '../../io/input.ts';
import { encodingOf, headOf, textChunks } from '../../io/text.ts';
import type { Warnings } from '../../io/warnings.ts';
import { pointAt } from './dxf-curves.ts';
import { FIT_STEPS } from './dxf-fit-curve.ts';
import { type DxfRecord, dxfRecords } from './dxf-records.ts';
import { shapeOf, toWorld } from './dxf-shapes.ts';
import { labelOf, plainText } from './dxf-text.ts';

/** Blocks multiply, so a small file could otherwise keep the server busy for ever. In geometries of the largest size. */
const MAX_PLACED = 50;

/** A dimension's lines and text are a block of its own. */
function usesBlock({ type }: DxfRecord): boolean {
  return type === 'INSERT' || type === 'DIMENSION' || type === 'ARC_DIMENSION';
}

/** The shapes of a drawing's entities, with its blocks put in place. */
class Drawing {
  readonly blocks = new Map<string, { head: DxfRecord; entities: DxfRecord[]; label?: string }>();
  readonly #input: Input;
  readonly #warnings: Warnings;
  #placed = 0;

  constructor(input: Input, warnings: Warnings) {
    this.#input = input;
    this.#warnings = warnings;
  }

  shape(record: DxfRecord, depth = 0): Geometry | undefined {
    if (record.type === 'SPLINE') assertVertexCount(record.numbers(11).length * FIT_STEPS, this.#input.limits);
    const geometry = (usesBlock(record) && this.#place(record, depth)) || shapeOf(record, this.#warnings);
    const where = `The ${record.type} at line ${record.line}`;
    if (!geometry)
      this.#warnings.add('entity_skipped', `${where} is left out, as Metes reads no shape from it.`, {
        field: record.type,
      });
    else if (geometry.parts.length === 0) this.#warnings.add('no_geometry', `${where} has too few points for a shape.`);
    if (depth > 0) this.#placed += 1 + (geometry ? vertexCount(geometry) : 0);
    if (this.#placed > MAX_PLACED * this.#input.limits.maxVertices) {
      throw problem('too_large.dxf_vertices');
    }
    return geometry;
  }

  /** Its own, or what is written in its block. */
  label(record: DxfRecord): string | undefined {
    if (!usesBlock(record)) return labelOf(record);
    const block = this.blocks.get(record.text(2) ?? '');
    if (block) block.label ??= block.entities.flatMap((entity) => labelOf(entity) || []).join('\n');
    return block?.label;
  }

  #place(insert: DxfRecord, depth: number): Geometry | undefined {
    const block = this.blocks.get(insert.text(2) ?? '');
    if (!block) return undefined;
    if (depth > MAX_NESTING) throw damaged(`The blocks of the DXF file are nested deeper than ${MAX_NESTING} levels.`);
    const parts: Part[] = [];
    let count = 0;
    for (const entity of block.entities) {
      const geometry = this.shape(entity, depth + 1);
      count += geometry ? vertexCount(geometry) : 0;
      assertVertexCount(count, this.#input.limits);
      for (const part of geometry?.parts ?? []) parts.push(part);
    }
    // The block of a dimension is drawn where it stands.
    if (insert.type !== 'INSERT') return parts.length > 0 ? fromParts(parts, 'XYZ') : undefined;
    const base = pointAt(block.head);
    const origin = pointAt(insert);
    const angle = insert.number(50) * RADIANS_PER_DEGREE;
    const scale = [41, 42, 43].map((code) => insert.number(code, 1));
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const columns = insert.number(70, 1) || 1;
    const rows = insert.number(71, 1) || 1;
    assertVertexCount(Math.max(1, count) * Math.abs(columns * rows), this.#input.limits);
    const whole = fromParts(parts, 'XYZ');
    // Scaled unevenly, an arc is no longer one.
    const source = Math.abs(scale[0]) === Math.abs(scale[1]) ? whole : segmentize(whole);
    const copies = Array.from({ length: Math.abs(columns * rows) }, (_, copy) => {
      const shift = [(copy % columns) * insert.number(44), Math.floor(copy / columns) * insert.number(45), 0];
      return mapPositions(source, (position) => {
        const [x, y, z] = position.map((value, axis) => (value - base[axis]) * scale[axis] + shift[axis]);
        return positionOf('XYZ', origin[0] + x * cos - y * sin, origin[1] + x * sin + y * cos, origin[2] + z);
      }).parts;
    });
    return parts.length > 0 ? toWorld(insert, fromParts(copies.flat(), 'XYZ')) : undefined;
  }
}

/** The model space is one layer, and the drawing's layers are a field. A block reference is one feature. */
export function openDxf(input: Input): Dataset {
  const head = headOf(input.path);
  const setting = (name: string): string => new RegExp(`\\$${name}\\s+\\d+\\s+(\\S+)`).exec(head)?.[1] ?? '';
  const encoding = encodingOf(input, setting('ACADVER') >= 'AC1021' ? 'utf-8' : setting('DWGCODEPAGE'));
  const list = new ColumnList();
  const cellsOf = (record: DxfRecord, label: string | undefined, isPlaced: boolean): Cell[] => {
    const values = [
      ['Layer', record.text(8) ?? '0'],
      ['Entity', record.type],
      ['Handle', record.text(5)],
      ['Linetype', record.text(6)],
      ['Text', label],
      ['Block', record.type === 'INSERT' ? record.text(2) : undefined],
    ];
    const cells: Cell[] = [];
    for (const [name = '', value] of values) if (value) cells[list.placeOf({ name, type: 'text' })] = plainText(value);
    const seen = new Map<string, number>();
    for (const attribute of record.followers.filter(({ type }) => type === 'ATTRIB')) {
      const name = attribute.text(2) ?? '';
      const value = attribute.text(1);
      // A tag may be there twice, or be called like one of the fields above.
      const count = (seen.get(name) ?? 0) + 1;
      seen.set(name, count);
      if (value) cells[list.placeOf({ name, type: 'text' }, `${count} ${name}`)] = plainText(value);
    }
    if (record.type === 'INSERT' && isPlaced) {
      const [x, y, z] = toWorld(record, point(pointAt(record))).parts[0].paths[0].points[0];
      const placing = { InsertX: x, InsertY: y, InsertZ: z, Rotation: record.number(50) };
      for (const [name, value] of Object.entries(placing)) cells[list.placeOf({ name, type: 'real' })] = value;
    }
    return cells;
  };
  return {
    name: input.name,
    format: 'DXF',
    unit: 'Line',
    columns: list.columns,
    crs: crsBeside(input),
    encoding,
    zeroIsFlat: true,
    *read(warnings): Generator<SourceFeature> {
      const drawing = new Drawing(input, warnings);
      let section: string | undefined;
      let entities: DxfRecord[] = [];
      let stored: number = 0;
      for (const record of dxfRecords(textChunks(input.path, encoding, warnings), input.limits)) {
        const { type } = record;
        if (type === 'SECTION' || type === 'ENDSEC') section = record.text(2)?.trim();
        else if (/^(SEQEND|ENDBLK|ATTDEF|VIEWPORT)$/.test(type)) continue;
        else if (record.number(67) === 1) {
          if (section === 'ENTITIES')
            warnings.add(
              'paper_space_skipped',
              `The ${type} at line ${record.line} is left out, as it is on a sheet and not in the model.`,
            );
        } else if (type === 'BLOCK') {
          entities = [];
          drawing.blocks.set(record.text(2) ?? '', { head: record, entities });
        } else if (section === 'BLOCKS') {
          entities.push(record);
          stored += record.pairs.length + 6 * record.followers.length;
          if (stored > 5 * input.limits.maxVertices) throw problem('too_large.dxf_blocks');
        } else if (section === 'ENTITIES') {
          const shape = shapeOrFault(`Line ${record.line}`, warnings, () => drawing.shape(record) ?? null);
          if (shape.geometry || shape.fault)
            yield { place: record.line, ...shape, cells: cellsOf(record, drawing.label(record), !shape.fault) };
        }
      }
    },
  };
}
