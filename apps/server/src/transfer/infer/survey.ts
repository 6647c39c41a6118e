import { distinctNames } from '@metes/api/export-formats';
import type { SourceLayer } from '@metes/api/transfer';
import {
  type Box,
  bounds,
  forEachVertex,
  formatTypeName,
  type GeometryType,
  hasM,
  hasZ,
  isCurvedType,
  isMultiType,
  kindOf,
  type Layout,
  layoutOf,
  type TypeName,
  unionOfBoxes,
  vertexCount,
} from '@metes/geometry';
import type { Limits } from '../../base/limits.ts';
import { MAX_FIELDS } from '../../base/limits.ts';
import { assertVertexCount } from '../../base/vertex-limit.ts';
import { Warnings } from '../io/warnings.ts';
import { ColumnSurvey, type ColumnType, type Spelling } from './column-survey.ts';
import { type Dataset, type SourceCrs, tooManyFields } from './dataset.ts';

export interface SurveyedField extends ColumnType {
  readonly name: string;
  readonly column: number;
  readonly samples: string[];
}

/** What a first reading finds out about a dataset. */
export interface Survey extends Omit<SourceLayer, 'crs' | 'fields'> {
  readonly crs?: SourceCrs;
  /** False if some coordinate is known to be no longitude or latitude. */
  readonly fitsDegrees: boolean;
  /** Of the features that were read, which may be only the first. */
  readonly extent: Box | null;
  readonly fields: SurveyedField[];
  readonly keyColumn?: number;
  /** Those of `warnings` that the second reading does not raise again. */
  readonly fieldWarnings: SourceLayer['warnings'];
}

const SAMPLE_FEATURES = 100;

/** By kind: single, multi, curved, and curved multi. */
const WIDENINGS = {
  point: ['POINT', 'MULTIPOINT'],
  line: ['LINESTRING', 'MULTILINESTRING', 'COMPOUNDCURVE', 'MULTICURVE'],
  polygon: ['POLYGON', 'MULTIPOLYGON', 'CURVEPOLYGON', 'MULTISURFACE'],
} as const;

/** The narrowest type that holds them all. */
function commonType(types: TypeName['type'][]): TypeName['type'] {
  const kind = kindOf(types[0]);
  if (types.length === 1) return types[0];
  if (!kind || types.some((type) => kindOf(type) !== kind)) return 'GEOMETRY';
  return WIDENINGS[kind][Number(types.some(isMultiType)) + 2 * Number(types.some(isCurvedType))] as GeometryType;
}

function isInDegrees([west, south, east, north]: Box): boolean {
  return west >= -360 && east <= 360.001 && south >= -90.001 && north <= 90.001;
}

function fieldName(name: string, at: number): string {
  const clean = [
    ...name
      .replace(/[\0\p{Surrogate}]/gu, '')
      .trim()
      .normalize(),
  ]
    .slice(0, 95)
    .join('');
  return clean === '' || clean === '__proto__' ? `field_${at + 1}` : clean;
}

/** Names that differ only in letter case both stay. */
function fieldNames(wanted: readonly string[]): string[] {
  const names: string[] = [];
  for (const name of wanted) names.push(names.includes(name) ? distinctNames([name], [...wanted, ...names])[0] : name);
  return names;
}

/** What the columns that prove anything agree on. */
function agreed<T>(proofs: readonly (T | undefined)[]): T | undefined {
  const found = new Set(proofs.filter((proof) => proof !== undefined));
  return found.size === 1 ? [...found][0] : undefined;
}

function decideFields(
  dataset: Dataset,
  seen: ColumnSurvey[],
  count: number,
  given: Spelling,
): Pick<Survey, 'fields' | 'keyColumn' | 'fieldWarnings'> {
  const warnings = new Warnings();
  const columns = dataset.columns.map((column, at) => ({
    ...column,
    at,
    values: seen[at] ?? new ColumnSurvey(column),
  }));
  const key = columns.find(({ isKey, values }) => isKey && values.isRising && values.count === count);
  const kept = columns.filter((column) => {
    const { name, onlyIfVaried, values } = column;
    if (column === key || (name === '' && values.count === 0)) return false;
    return !onlyIfVaried || values.isVaried || (values.count > 0 && values.count < count);
  });
  if (kept.length > MAX_FIELDS) throw tooManyFields();
  const spelling = {
    decimal: given.decimal ?? agreed(kept.map(({ values }) => values.spelling.decimal)),
    dateOrder: given.dateOrder ?? agreed(kept.map(({ values }) => values.spelling.dateOrder)),
  };
  const names = fieldNames(kept.map(({ name, at }) => fieldName(name, at)));
  const fields = kept.map(({ at, values }, place) => ({
    name: names[place],
    column: at,
    samples: values.samples,
    ...values.decide(names[place], spelling, dataset.hasSemicolons ?? false, warnings),
  }));
  return { fields, keyColumn: key?.at, fieldWarnings: warnings.list() };
}

/** Reads the whole dataset, keeping nothing of it. `onFeature` is for progress. */
export function surveyDataset(dataset: Dataset, given: Spelling, limits: Limits, onFeature: () => void): Survey {
  const warnings = new Warnings();
  const summary = dataset.summarize?.();
  const types = new Set<TypeName['type']>(summary?.types.map(({ type }) => type));
  const layouts = new Set<Layout>(summary?.types.map(({ layout }) => layout));
  const seen: ColumnSurvey[] = [];
  let count = 0;
  let extent: Box | null = null;
  let isFlat = dataset.zeroIsFlat ?? false;
  let firstFault: Error | undefined;
  for (const { geometry, fault, cells } of dataset.read(warnings)) {
    firstFault ??= fault;
    for (let at = 0; at < cells.length; at++) {
      seen[at] ??= new ColumnSurvey(dataset.columns[at]);
      seen[at].see(cells[at]);
    }
    const box = geometry && bounds(geometry);
    if (box) {
      assertVertexCount(vertexCount(geometry), limits);
      types.add(geometry.type);
      layouts.add(geometry.layout);
      extent = extent ? unionOfBoxes(extent, box) : box;
      if (isFlat && hasZ(geometry.layout)) forEachVertex(geometry, (position) => (isFlat &&= !position[2]));
    }
    onFeature();
    if (++count === SAMPLE_FEATURES && summary) break;
  }
  // Where no shape at all can be read, the fault is the file's.
  if (firstFault && !extent && count >= (summary?.count ?? 0)) throw firstFault;
  const { declaredType: declared } = dataset;
  if (declared && (types.size === 0 || kindOf(declared.type))) types.add(declared.type);
  if (declared && layouts.size === 0) layouts.add(declared.layout);
  const layout = layoutOf(!isFlat && [...layouts].some(hasZ), [...layouts].some(hasM));
  const decided = decideFields(dataset, seen, count, given);
  return {
    ...decided,
    source: dataset.name,
    format: dataset.format,
    featureCount: summary?.count ?? count,
    geometryType: types.size > 0 ? formatTypeName({ type: commonType([...types]), layout }) : null,
    crs: dataset.crs,
    fitsDegrees: !extent || isInDegrees(extent),
    extent,
    encoding: dataset.encoding ?? null,
    warnings: [...decided.fieldWarnings, ...warnings.list()],
  };
}
