import type { ToolEdit } from '@metes/api/commits';
import type { Feature, FeatureId } from '@metes/model';
import type { Tx } from '../db/database.ts';
import { keysOf, readFeaturesById } from '../store/read-features.ts';
import { lockKeys } from '../store/rows.ts';
import { holdLayers, loadLayers } from '../store/stored-layer.ts';
import { inputKey, type ToolInputs } from './run-tools.ts';

/** By layer, then by base version. */
function wantedBy(tools: readonly ToolEdit[]): Map<string, Map<number | undefined, Set<FeatureId>>> {
  const wanted = new Map<string, Map<number | undefined, Set<FeatureId>>>();
  for (const { layer, baseVersion, ids } of tools) {
    const byVersion = wanted.get(layer) ?? new Map();
    const known = byVersion.get(baseVersion) ?? new Set();
    for (const id of ids) known.add(id);
    wanted.set(layer, byVersion.set(baseVersion, known));
  }
  return wanted;
}

/** With `locking`, nobody else can change the features until `tx` ends. */
export async function readToolInputs(
  tx: Tx,
  project: string,
  tools: readonly ToolEdit[],
  locking: boolean,
): Promise<ToolInputs> {
  const wanted = wantedBy(tools);
  const all = await (locking ? holdLayers(tx, project, [...wanted.keys()]) : loadLayers(tx, project));
  const layers = all.filter(({ id }) => wanted.has(id)).sort((a, b) => a.key - b.key);
  const features = new Map<string, Feature>();
  for (const layer of layers) {
    const byVersion = [...(wanted.get(layer.id) ?? [])];
    if (locking) {
      const ids = byVersion.flatMap(([, own]) => [...own]);
      await lockKeys(tx, layer, keysOf(layer, ids));
    }
    for (const [version, ids] of byVersion) {
      // A feature that is younger than the base is taken as it is now.
      for (const asOf of [version, ...(version === undefined ? [] : [undefined])]) {
        const missing = [...ids].filter((id) => !features.has(inputKey(layer.id, id, version)));
        for (const feature of missing.length > 0 ? await readFeaturesById(tx, layer, missing, asOf) : []) {
          features.set(inputKey(layer.id, feature.id, version), feature);
        }
      }
    }
  }
  return { layers, features };
}
