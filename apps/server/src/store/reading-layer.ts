import type { Access, FeatureId } from '@metes/model';
import { type Problem, problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { inSnapshot } from '../db/transaction.ts';
import { noSuchCommit, readHead } from './log.ts';
import { requireLayer, type StoredLayer } from './stored-layer.ts';

/** Reads a layer and its features from one state of the database. */
export function readingLayer<T>(
  db: Db,
  access: Access,
  { layer, version }: { readonly layer: string; readonly version?: number },
  read: (tx: Tx, layer: StoredLayer) => Promise<T>,
): Promise<T> {
  return inSnapshot(db, async (tx) => {
    if (version !== undefined && version > (await readHead(tx, access.project))) throw noSuchCommit(version);
    return read(tx, await requireLayer(tx, access, layer));
  });
}

export function noSuchFeature(layer: StoredLayer, id: FeatureId): Problem {
  return problem('not_found.feature', { id, layer: layer.name });
}
