import type { FeatureId } from '@metes/model';
import { Problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { inSnapshot } from '../db/transaction.ts';
import { noSuchCommit, readHead } from './log.ts';
import { type LayerAddress, requireLayer, type StoredLayer } from './stored-layer.ts';

/** Reads a layer and its features from one state of the database. */
export function readingLayer<T>(
  db: Db,
  address: LayerAddress & { version?: number },
  read: (tx: Tx, layer: StoredLayer) => Promise<T>,
): Promise<T> {
  return inSnapshot(db, async (tx) => {
    const { project, version } = address;
    if (version !== undefined && version > (await readHead(tx, project))) throw noSuchCommit(version);
    return read(tx, await requireLayer(tx, address));
  });
}

export function noSuchFeature(layer: StoredLayer, id: FeatureId): Problem {
  return new Problem(404, 'not_found', `There is no feature ${id} in "${layer.name}".`);
}
