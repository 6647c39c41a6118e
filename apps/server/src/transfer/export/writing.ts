import { EXPORT_FORMATS, type ExportFormat, exportedFields, exportedNames } from '@metes/api/export-formats';
import type { TransferWarning } from '@metes/api/transfer';
import { parseTypeName, type TypeName, toMulti, vertexAt } from '@metes/geometry';
import type { FeatureId, Field, Value } from '@metes/model';
import {
  AccuracyTally,
  type CrsDefinition,
  createTransform,
  fromGeography,
  isSpecialValue,
  transformShape,
} from '@metes/model';
import { problem } from '../../base/problem.ts';
import { readKey, readValue } from '../../store/column-text.ts';
import { type Row, valuesOfRow } from '../../store/rows.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';
import { FORMATS } from '../formats/formats.ts';
import type { ExportedCrs, ExportedFeature, Sink } from '../io/sink.ts';
import { Warnings } from '../io/warnings.ts';

/* The worker's side of an export. A worker writes one file at a time, so the state of that is the module's. */

export interface ExportPlan {
  readonly path: string;
  readonly format: ExportFormat;
  readonly layer: StoredLayer;
  readonly crs: ExportedCrs | null;
  readonly reproject?: readonly [from: CrsDefinition, to: CrsDefinition];
  /** The layer lies across the seam of the file's CRS, so a shape of one part may become one of several. */
  readonly mayBeCut?: boolean;
}

let writing:
  | { sink: Sink; warnings: Warnings; tally?: AccuracyTally; toFeature(row: Row): ExportedFeature }
  | undefined;

export function closeExport(): void {
  writing?.sink.close?.();
  writing = undefined;
}

function startExport({ path, format, layer, crs, reproject, mayBeCut }: ExportPlan): void {
  const write = FORMATS.find(({ id }) => id === format)?.write;
  if (!write) throw new Error(`The format ${format} has no writer.`);
  const columns = exportedFields(layer, format);
  const names = exportedNames(format, columns);
  const fields = columns.map((field, at) => ({ ...field, name: names[at] }));
  const type = mayBeCut ? layer.geometryType?.replace(/^(LINESTRING|POLYGON)/, 'MULTI$1') : layer.geometryType;
  const typeName = type ? (parseTypeName(type) as TypeName) : null;
  const transform = reproject && createTransform(...reproject);
  const tally = reproject && reproject[0].code !== reproject[1].code ? new AccuracyTally(...reproject) : undefined;
  const warnings = new Warnings();
  const exportedValue = (field: Field, text: string | null, id: FeatureId): Value => {
    const value = field.type === 'json' ? text : readValue(field, text);
    const { name, lacksSpecial } = EXPORT_FORMATS[format];
    if (!lacksSpecial?.includes(field.type) || !isSpecialValue(field, value)) return value;
    const detail = `A ${name} cannot hold ${value} in "${field.name}" of feature ${id}, so it is left empty. CSV keeps it.`;
    warnings.add('value_lost', detail, { field: field.name, id });
    return null;
  };
  const toFeature = (row: Row): ExportedFeature => {
    const stored = valuesOfRow(layer, { ...row, texts: {} }).geometry;
    const flat = stored && layer.geography ? fromGeography(stored) : stored;
    const geometry = flat && transform ? transformShape(flat, transform) : flat;
    if (stored && !geometry) throw problem('outside_crs.export', { id: row.key, crs: String(crs?.code) });
    const place = stored && vertexAt(stored, 0);
    if (place) tally?.add(place);
    const id = readKey(layer, row.key);
    const values = columns.map((field) => (field.isKey ? id : exportedValue(field, row.texts[field.name], id)));
    const isPromoted = geometry && type !== layer.geometryType;
    return { id, geometry: isPromoted ? toMulti(geometry) : geometry, values: values as ExportedFeature['values'] };
  };
  writing = {
    sink: write({ path, id: layer.id, name: layer.name, typeName, crs, fields, warnings }),
    warnings,
    tally,
    toFeature,
  };
}

function writeRows(rows: readonly Row[]): void {
  writing?.sink.write(rows.map(writing.toFeature));
}

async function finishExport(): Promise<TransferWarning[]> {
  await writing?.sink.finish();
  const doubt = writing?.tally?.doubt();
  if (doubt) writing?.warnings.add(doubt.code, doubt.reason);
  return writing?.warnings.list() ?? [];
}

export const WRITING_JOBS = { startExport, writeRows, finishExport };

export type WritingJobs = typeof WRITING_JOBS;
