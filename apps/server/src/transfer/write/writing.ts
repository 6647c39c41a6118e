import { type ExportFormat, exportedNames } from '@metes/api/export-formats';
import type { TransferWarning } from '@metes/api/transfer';
import { parseTypeName, type TypeName } from '@metes/geometry';
import { type CrsDefinition, createTransform, transformGeometry } from '@metes/model';
import { readKey, readValue } from '../../layers/column-text.ts';
import { type Row, valuesOfRow } from '../../layers/rows.ts';
import type { StoredLayer } from '../../layers/stored-layer.ts';
import { Problem } from '../../problem.ts';
import { Warnings } from '../warnings.ts';
import { csvSink } from './csv.ts';
import { flatGeobufSink } from './flatgeobuf.ts';
import { geoJsonSink } from './geojson.ts';
import { geoPackageSink } from './geopackage.ts';
import { kmlSink } from './kml.ts';
import { shapefileSink } from './shapefile.ts';
import type { ExportedCrs, ExportedFeature, Output, Sink } from './sink.ts';

/* The worker's side of an export. A worker writes one file at a time, so the state of that is the module's. */

const SINKS: Record<ExportFormat, (output: Output) => Sink> = {
  gpkg: geoPackageSink,
  geojson: geoJsonSink,
  shp: shapefileSink,
  fgb: flatGeobufSink,
  csv: csvSink,
  kml: kmlSink,
};

export interface ExportPlan {
  readonly path: string;
  readonly format: ExportFormat;
  readonly layer: StoredLayer;
  readonly crs: ExportedCrs | null;
  readonly reproject?: readonly [from: CrsDefinition, to: CrsDefinition];
}

let writing: { sink: Sink; warnings: Warnings; toFeature(row: Row): ExportedFeature } | undefined;

export function closeExport(): void {
  writing?.sink.close?.();
  writing = undefined;
}

export function startExport({ path, format, layer, crs, reproject }: ExportPlan): void {
  const names = exportedNames(format, layer.fields);
  const fields = layer.fields.map((field, at) => ({ ...field, name: names[at] }));
  const typeName = layer.geometryType === null ? null : (parseTypeName(layer.geometryType) as TypeName);
  const transform = reproject && createTransform(...reproject);
  const warnings = new Warnings();
  const toFeature = (row: Row): ExportedFeature => {
    const stored = valuesOfRow(layer, { ...row, texts: {} }).geometry;
    const geometry = stored && transform ? transformGeometry(stored, transform) : stored;
    if (stored && !geometry)
      throw new Problem(422, 'outside_crs', `Feature ${row.key} lies outside what ${crs?.code} can hold.`);
    const values = layer.fields.map((field) =>
      field.type === 'json' ? row.texts[field.name] : readValue(field, row.texts[field.name]),
    );
    return { id: readKey(layer, row.key), geometry, values: values as ExportedFeature['values'] };
  };
  writing = {
    sink: SINKS[format]({ path, id: layer.id, name: layer.name, typeName, crs, fields, warnings }),
    warnings,
    toFeature,
  };
}

export function writeRows(rows: readonly Row[]): void {
  writing?.sink.write(rows.map(writing.toFeature));
}

export async function finishExport(): Promise<TransferWarning[]> {
  await writing?.sink.finish();
  return writing?.warnings.list() ?? [];
}
