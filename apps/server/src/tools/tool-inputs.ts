import type { ToolEdit } from '@metes/api/commits';
import type { Need } from '@metes/edits/reader';
import {
  type Access,
  type CrsDefinition,
  type Feature,
  type FeatureId,
  type FeatureRef,
  featureKey,
  groupBy,
  type Layer,
} from '@metes/model';
import type { Tx } from '../db/database.ts';
import { findCrs, toDefinition } from '../store/crs-catalogue.ts';
import { readDescendants } from '../store/descendants.ts';
import { readFeaturesById } from '../store/read-features.ts';
import { type LoadedFeatures, SqlReader } from '../store/sql-reader.ts';
import { holdLayers, loadLayers, type StoredLayer } from '../store/stored-layer.ts';

/** What the tools of a batch have read from the database. */
export interface ToolInputs extends LoadedFeatures {
  readonly layers: readonly Layer[];
  readonly crsDefinitions: readonly CrsDefinition[];
  /** What was loaded besides the features that the tools name. */
  readonly needs: readonly Need[];
  /** The features that tools with a base version name, as that commit left them. By `pastKey`. */
  readonly past: ReadonlyMap<string, Feature>;
  /** For a rebase: by `featureKey`, what those features have been split or merged into since. */
  readonly descendants: ReadonlyMap<string, readonly FeatureId[]>;
  readonly rebases: boolean;
}

export function pastKey({ layer, id }: FeatureRef, version: number): string {
  return `${version}/${featureKey(layer, id)}`;
}

async function readPastFeatures(
  tx: Tx,
  layers: readonly StoredLayer[],
  tools: readonly ToolEdit[],
): Promise<Map<string, Feature>> {
  const past = new Map<string, Feature>();
  for (const alike of groupBy(tools, ({ layer, baseVersion }) => `${baseVersion}/${layer}`).values()) {
    const [{ baseVersion }] = alike;
    const layer = layers.find(({ id }) => id === alike[0].layer);
    if (!layer || baseVersion === undefined) continue;
    for (const feature of await readFeaturesById(
      tx,
      layer,
      alike.flatMap(({ ids }) => ids),
      baseVersion,
    )) {
      past.set(pastKey({ layer: layer.id, id: feature.id }, baseVersion), feature);
    }
  }
  return past;
}

async function readAllDescendants(
  tx: Tx,
  layers: readonly StoredLayer[],
  tools: readonly ToolEdit[],
): Promise<Map<string, FeatureId[]>> {
  const descendants = new Map<string, FeatureId[]>();
  for (const { layer: id, ids, baseVersion } of tools) {
    const layer = layers.find((each) => each.id === id);
    const found = layer && baseVersion !== undefined ? await readDescendants(tx, layer, ids, baseVersion) : [];
    for (const [ancestor, own] of found) descendants.set(featureKey(id, ancestor), own);
  }
  return descendants;
}

export interface Reading {
  /** Nobody else can change the features until the transaction ends. */
  readonly locking: boolean;
  readonly rebases: boolean;
}

export async function readToolInputs(
  tx: Tx,
  access: Access,
  tools: readonly ToolEdit[],
  needs: readonly Need[],
  { locking, rebases }: Reading,
): Promise<ToolInputs> {
  const wanted = [...tools.map(({ layer, ids }) => ({ layer, ids })), ...needs];
  if (locking) await holdLayers(tx, access, [...new Set(wanted.map(({ layer }) => layer))]);
  const layers = await loadLayers(tx, access);
  const reader = new SqlReader(tx, layers, { locking });
  await reader.load(wanted);
  // Waiting for a lock lets a rival's commit land, whose new features the same boxes then hold too.
  for (let count = -1; locking && needs.length > 0 && count < reader.count; ) {
    count = reader.count;
    await reader.load(needs);
  }
  const descendants = await readAllDescendants(tx, layers, rebases ? tools : []);
  const crsDefinitions = (await findCrs(tx, [...new Set(layers.flatMap(({ crs }) => crs ?? []))])).map(toDefinition);
  return {
    ...reader.loaded,
    layers,
    crsDefinitions,
    needs,
    descendants,
    rebases,
    past: await readPastFeatures(tx, layers, tools),
  };
}
