import { exportLosses } from '@metes/api/export-formats';
import type { ExportRequest, TransferWarning } from '@metes/api/transfer';
import { formatWkb } from '@metes/geometry';
import type { Access, Feature } from '@metes/model';
import { sql } from 'kysely';
import type { Db, Tx } from '../../db/database.ts';
import { inSnapshot } from '../../db/transaction.ts';
import { writeProperties } from '../../store/column-text.ts';
import { readCrsTexts, requireCrs } from '../../store/crs-catalogue.ts';
import { listCommits, readHead } from '../../store/log.ts';
import { afterCursor, keysOf, readFeaturesById, toFeatures } from '../../store/read-features.ts';
import { readPage } from '../../store/read-page.ts';
import { readingLayer } from '../../store/reading-layer.ts';
import { type Row, selectRows } from '../../store/rows.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';
import { hasKeyIn, keyOf } from '../../store/table-sql.ts';
import { readAhead } from '../io/read-ahead.ts';
import type { WorkerLender } from '../io/transfer-workers.ts';
import type { ExportPlan, WritingJobs } from './writing.ts';

const PAGE_ROWS = 2000;
const PAGE_BYTES = 4 * 1024 * 1024;

function toRow({ fields }: StoredLayer, { id, geometry, properties }: Feature): Row {
  return { key: String(id), wkb: geometry && formatWkb(geometry), texts: writeProperties(fields, properties) };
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
  let limit: number = 20;
  let cursor: string | undefined;
  let isOver: boolean = false;
  const read = async (tx: Tx): Promise<Row[]> => {
    const keys = selected?.splice(0, limit);
    const isChanged =
      (await listCommits(tx, layer.project, { after: version, layerKey: layer.key, limit: 1 })).length > 0;
    if (!isChanged)
      return selectRows(
        tx,
        layer,
        sql`where ${keys ? hasKeyIn(layer, keys) : afterCursor(layer, cursor)} order by ${keyOf(layer)} limit ${limit}`,
      );
    const features = keys
      ? await readFeaturesById(tx, layer, keys, version)
      : toFeatures(layer, (await readPage(tx, layer, { limit, cursor, version })).rows);
    return features.map((feature) => toRow(layer, feature));
  };
  return async () => {
    if (isOver) return undefined;
    const rows = await inSnapshot(db, read);
    const bytes = rows.reduce(
      (sum, { wkb, texts }) => sum + (wkb?.length ?? 0) + Object.values(texts).join().length,
      1,
    );
    isOver = selected ? selected.length === 0 : rows.length < limit;
    cursor = rows.at(-1)?.key;
    limit = Math.min(PAGE_ROWS, 10 * limit, Math.ceil((limit * PAGE_BYTES) / bytes));
    return rows;
  };
}

async function planCrs(
  db: Db,
  layer: StoredLayer,
  { format, crs: wanted }: ExportRequest,
): Promise<Pick<ExportPlan, 'crs' | 'reproject'>> {
  if (layer.crs === null) return { crs: null };
  const from = await requireCrs(db, layer.crs);
  const to = await requireCrs(db, format === 'kml' ? 'EPSG:4326' : (wanted ?? layer.crs));
  const wkt = (await readCrsTexts(db, [to.srid])).get(to.srid) ?? '';
  return { crs: { code: to.code, name: to.name, wkt }, reproject: [from, to] };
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
  const plan = { path, format, layer, ...(await planCrs(db, layer, request)) };
  const warnings = exportLosses(layer, format);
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
