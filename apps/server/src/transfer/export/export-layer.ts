import { exportLosses } from '@metes/api/export-formats';
import type { ExportRequest, TransferWarning } from '@metes/api/transfer';
import { boxPolygon, formatWkb } from '@metes/geometry';
import {
  type Access,
  acrossSeam,
  type CrsDefinition,
  conversionRefusal,
  createTransform,
  crossingOf,
  transformGeometry,
} from '@metes/model';
import { sql } from 'kysely';
import { Problem } from '../../base/problem.ts';
import type { Db, Tx } from '../../db/database.ts';
import { inSnapshot } from '../../db/transaction.ts';
import { writeProperties } from '../../store/column-text.ts';
import { readCrsWkt, requireCrs } from '../../store/crs-catalogue.ts';
import { listCommits, readHead } from '../../store/log.ts';
import { measureLayer } from '../../store/measure-layer.ts';
import type { VersionedRow } from '../../store/read-features.ts';
import { afterCursor, keysOf, readRowsByKey, toFeatures } from '../../store/read-features.ts';
import { readPage } from '../../store/read-page.ts';
import { readingLayer } from '../../store/reading-layer.ts';
import { keysWithin } from '../../store/row-sizes.ts';
import { type Row, selectPage, selectRows } from '../../store/rows.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';
import { hasKeyIn, keyOf } from '../../store/table-sql.ts';
import { readAhead } from '../io/read-ahead.ts';
import type { WorkerLender } from '../io/transfer-workers.ts';
import type { ExportPlan, WritingJobs } from './writing.ts';

const PAGE_ROWS = 2000;
const PAGE_BYTES = 4 * 1024 * 1024;

/** The history of a deleted feature lacks the fields that were added since. */
function wholeRows(layer: StoredLayer, rows: readonly VersionedRow[]): Row[] {
  return toFeatures(layer, rows).map(({ id, geometry, properties }) => ({
    key: String(id),
    wkb: geometry && formatWkb(geometry),
    texts: writeProperties(layer.fields, properties),
  }));
}

/**
 * Gives the layer page by page as the commit `version` left it. Each page is a short transaction, so the embedded
 * database serves others in between, and the history undoes whatever is saved meanwhile.
 */
function pagesOf(
  db: Db,
  layer: StoredLayer,
  version: number,
  selected: string[] | undefined,
): () => Promise<Row[] | undefined> {
  const size = { limit: PAGE_ROWS, maxBytes: PAGE_BYTES };
  let cursor: string | undefined;
  let isOver: boolean = false;
  const read = async (tx: Tx): Promise<Row[]> => {
    const later = await listCommits(tx, layer.project, { after: version, layerKey: layer.key, limit: 1 });
    const past = later.length > 0 ? version : undefined;
    if (selected) {
      const keys = await keysWithin(tx, layer, selected.slice(0, PAGE_ROWS), PAGE_BYTES, past);
      selected.splice(0, keys.length);
      isOver = selected.length === 0;
      if (past !== undefined) return wholeRows(layer, await readRowsByKey(tx, layer, keys, past));
      return selectRows(tx, layer, sql`where ${hasKeyIn(layer, keys)} order by ${keyOf(layer)}`);
    }
    if (past !== undefined) {
      const { rows, next } = await readPage(tx, layer, { ...size, cursor, version });
      cursor = next;
      isOver = next === undefined;
      return wholeRows(layer, rows);
    }
    const { rows, hasMore } = await selectPage(tx, layer, afterCursor(layer, cursor), size);
    cursor = rows.at(-1)?.key;
    isOver = !hasMore;
    return rows;
  };
  return async () => (isOver ? undefined : inSnapshot(db, read));
}

async function mayBeCut(db: Db, layer: StoredLayer, from: CrsDefinition, to: CrsDefinition): Promise<boolean> {
  if (crossingOf({ ...layer, geography: false }) === 'cut' || (from.code === to.code && !layer.geography)) return false;
  if (layer.geometryType?.startsWith('POINT')) return false;
  const { extent } = await measureLayer(db, layer);
  if (!extent) return false;
  if (layer.geography && extent[2] - extent[0] > 180) return true;
  const outline = boxPolygon(extent);
  const plain = transformGeometry(outline, createTransform(from, to));
  return plain !== null && acrossSeam(outline, plain, createTransform(from, to), 'cut') !== undefined;
}

async function planCrs(
  db: Db,
  layer: StoredLayer,
  { format, crs: wanted }: ExportRequest,
): Promise<Pick<ExportPlan, 'crs' | 'reproject' | 'mayBeCut'>> {
  if (layer.crs === null) return { crs: null };
  const from = await requireCrs(db, layer.crs);
  const to = await requireCrs(db, format === 'kml' ? 'EPSG:4326' : (wanted ?? layer.crs));
  const refusal = conversionRefusal(from, to);
  if (refusal) throw new Problem(refusal);
  const wkt = await readCrsWkt(db, to, format === 'shp' ? 'esri' : 'ogc');
  return {
    crs: { code: to.code, name: to.name, wkt },
    reproject: [from, to],
    mayBeCut: await mayBeCut(db, layer, from, to),
  };
}

/** Writes the saved features to `path`, which has a folder to itself, and returns what the format could not hold. */
export async function exportLayer(
  { db, workers }: { readonly db: Db; readonly workers: WorkerLender<WritingJobs> },
  access: Access,
  id: string,
  request: ExportRequest,
  path: string,
  signal: AbortSignal,
): Promise<TransferWarning[]> {
  const { format, crs, ids } = request;
  const { layer, version } = await readingLayer(db, access, { layer: id }, async (tx, layer) => ({
    layer,
    version: await readHead(tx, access.project),
  }));
  // A key that is made up on each read means nothing outside Metes.
  const exported = layer.mapping.key.madeUp ? { ...layer, keyName: undefined } : layer;
  const plan = { path, format, layer: exported, ...(await planCrs(db, layer, request)) };
  const warnings = exportLosses(exported, format);
  if (format === 'kml' && crs && crs.toUpperCase() !== 'EPSG:4326')
    warnings.push({ code: 'crs_ignored', detail: `KML is always in WGS 84, so ${crs} is not used.` });
  // Rising keys stay the keys when the file is imported again.
  const selected = ids && keysOf(layer, ids).sort((a, b) => Number(a) - Number(b) || 0);
  return workers.use(signal, async (runJob) => {
    await runJob('startExport', plan);
    for await (const rows of readAhead(pagesOf(db, layer, version, selected))) await runJob('writeRows', rows);
    return [...warnings, ...(await runJob('finishExport'))];
  });
}
