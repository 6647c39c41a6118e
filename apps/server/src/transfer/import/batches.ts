import {
  type Box,
  bounds,
  fitToType,
  formatWkb,
  type Geometry,
  hasM,
  hasZ,
  parseTypeName,
  type TypeName,
  unionOfBoxes,
  validityProblem,
  vertexCount,
  withLayout,
} from '@metes/geometry';
import { type Crossing, type CrsDefinition, createTransform, transformShape } from '@metes/model';
import { isRefusal, refusalAt } from '@metes/refusals';
import type { Limits } from '../../base/limits.ts';
import { Problem, problem } from '../../base/problem.ts';
import { assertVertexCount } from '../../base/vertex-limit.ts';
import { converterFor } from '../infer/convert.ts';
import type { Cell } from '../infer/dataset.ts';
import { type Dataset, type SourceFeature, textOf } from '../infer/dataset.ts';
import type { SurveyedField } from '../infer/survey.ts';
import type { Warnings } from '../io/warnings.ts';
import { BinaryArray, BYTEA_OID, TEXT_OID } from './binary-array.ts';

/** How the features of a dataset become those of a layer. */
export interface LoadPlan {
  readonly source: string;
  readonly geometryType: string | null;
  /** The type that holds all geometries of the file. */
  readonly sourceType: string | null;
  readonly fields: readonly SurveyedField[];
  readonly keyColumn?: number;
  readonly reproject?: readonly [from: CrsDefinition, to: CrsDefinition];
  readonly crossing?: Crossing;
  /** The most features in a batch. Large ones make it smaller. */
  readonly batchSize: number;
}

export interface LoadedFeature {
  readonly place: number;
  readonly key: string;
  readonly geometry: Geometry | null;
  /** By field, as PostgreSQL reads them. */
  readonly texts: readonly (string | null)[];
}

export interface TableBatch {
  readonly count: number;
  readonly box: Box | null;
  /** Binary arrays: the keys, the geometries as WKB, then each field. */
  readonly lists: readonly Uint8Array[];
}

const BYTES_PER_FEATURE = 500;

function shaper(
  { geometryType, sourceType, reproject, crossing }: LoadPlan,
  unit: string,
  warnings: Warnings,
): (given: Geometry, place: number) => Geometry | null {
  const target = geometryType === null ? null : (parseTypeName(geometryType) as TypeName);
  const transform = reproject && createTransform(...reproject);
  // What other features of the file have, and this one lacks, is unknown. What the whole file lacks is 0.
  const inFile = (parseTypeName(sourceType ?? 'GEOMETRY') as TypeName).layout;
  const unknown = { z: hasZ(inFile) ? Number.NaN : 0, m: hasM(inFile) ? Number.NaN : 0 };
  return (given, place) => {
    if (!target) {
      warnings.add('geometry_lost', 'The layer is a plain table, so the geometries are left out.');
      return null;
    }
    const { layout } = target;
    if (given.layout !== layout) {
      const isLost =
        (hasZ(given.layout) && !hasZ(layout) && hasHeights(given)) || (hasM(given.layout) && !hasM(layout));
      const isPartial = given.layout !== inFile;
      if (isLost) warnings.add('dimension_lost', `${unit} ${place} loses its Z or M values, as the layer has none.`);
      else if (given.layout.length <= layout.length)
        warnings.add(
          'dimension_added',
          `${unit} ${place} lacks Z or M values, ${isPartial ? 'which stay unknown' : 'and gets 0 for them'}.`,
        );
    }
    if (hasZ(layout) && hasZ(given.layout) && lacksHeights(given))
      warnings.add('dimension_added', `${unit} ${place} lacks heights, which stay unknown.`);
    const sized = given.layout === layout ? given : withLayout(given, layout, unknown);
    const placed = transform ? transformShape(sized, transform, crossing) : sized;
    if (!placed) throw problem('outside_crs.import', { unit, place, crs: String(reproject?.[1].code) });
    const fitted = fitToType(placed, target);
    if (isRefusal(fitted)) throw new Problem(refusalAt(`${unit} ${place}`, fitted));
    return fitted;
  };
}

function hasHeights({ parts }: Geometry): boolean {
  return parts.some(({ paths }) => paths.some(({ points }) => points.some((position) => Boolean(position[2]))));
}

function lacksHeights({ parts }: Geometry): boolean {
  return parts.some(({ paths }) => paths.some(({ points }) => points.some((position) => Number.isNaN(position[2]))));
}

/** Each batch is read as it is gone through, so a feature that is not kept is soon garbage. */
export function* featureBatches(
  dataset: Dataset,
  plan: LoadPlan,
  limits: Limits,
  warnings: Warnings,
): Generator<Iterable<LoadedFeature>> {
  if (dataset.question) throw dataset.question;
  const { fields, keyColumn, batchSize } = plan;
  const converters = fields.map((field) => converterFor(field.name, field, dataset.unit, warnings));
  const shape = shaper(plan, dataset.unit, warnings);
  const cellOf = (cells: readonly Cell[], { column, type }: SurveyedField): Cell => {
    const cell = cells[column];
    return dataset.spellsJson && type === 'json' && typeof cell === 'string' ? { kind: 'json', text: cell } : cell;
  };
  const source = dataset.read(warnings)[Symbol.iterator]();
  let next: IteratorResult<SourceFeature> = source.next();
  let count = 0;

  function* batch(): Generator<LoadedFeature> {
    for (let size = 0, bytes = 0; !next.done && size < batchSize && bytes < batchSize * BYTES_PER_FEATURE; size++) {
      const { place, geometry: given, cells } = next.value;
      const vertices = given ? vertexCount(given) : 0;
      assertVertexCount(vertices, limits);
      const texts = converters.map((convert, at) => convert(cellOf(cells, fields[at]), place));
      const key = textOf((keyColumn === undefined ? undefined : cells[keyColumn]) ?? ++count);
      yield { place, key, geometry: given && vertices > 0 ? shape(given, place) : null, texts };
      bytes += texts.reduce((sum, text) => sum + 4 + (text?.length ?? 0), vertices * 16);
      next = source.next();
    }
  }

  try {
    while (!next.done) yield batch();
  } finally {
    source.return?.();
  }
}

/** For a new layer, which no commit checks. */
export function toTableBatch(features: Iterable<LoadedFeature>, warnings: Warnings): TableBatch {
  const lists = [new BinaryArray(TEXT_OID), new BinaryArray(BYTEA_OID)];
  let box: Box | null = null;
  for (const { key, geometry, texts } of features) {
    const invalidity = geometry && validityProblem(geometry);
    if (invalidity) {
      const detail = `Feature ${key} is kept, but is invalid at ${invalidity.position[0]} ${invalidity.position[1]}. ${invalidity.reason}`;
      warnings.add('invalid_geometry', detail, { id: Number(key) });
    }
    const own = geometry && bounds(geometry);
    if (own) box = box ? unionOfBoxes(box, own) : own;
    lists[0].add(key);
    lists[1].add(geometry && formatWkb(geometry));
    for (let at = 0; at < texts.length; at++) {
      lists[at + 2] ??= new BinaryArray(TEXT_OID);
      lists[at + 2].add(texts[at]);
    }
  }
  return { count: lists[0].count, box, lists: lists.map((list) => list.finish()) };
}
