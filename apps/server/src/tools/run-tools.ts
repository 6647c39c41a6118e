import { randomUUID } from 'node:crypto';
import type { ToolEdit } from '@metes/api/commits';
import { applyPrecision } from '@metes/edits/grid-precision';
import type { Surroundings } from '@metes/edits/proposal';
import { settleEdit } from '@metes/edits/settle-edit';
import { isRefusal } from '@metes/geometry';
import {
  checkProperties,
  editingRefusal,
  type Feature,
  type FeatureId,
  featureKey,
  type Layer,
  type Role,
} from '@metes/model';
import type { Limits } from '../base/limits.ts';
import { Problem } from '../base/problem.ts';
import type { BatchEdit } from '../commit/read-edits.ts';
import { batchProblem, type CommitChange } from '../commit/request.ts';
import { proposeTool } from './propose-tool.ts';

/** What the tools of a batch read from the database. */
export interface ToolInputs {
  readonly layers: readonly Layer[];
  /** By `inputKey`. */
  readonly features: ReadonlyMap<string, Feature>;
}

export function inputKey(layer: string, id: FeatureId, baseVersion: number | undefined): string {
  return `${baseVersion ?? ''}/${featureKey(layer, id)}`;
}

const RIGHTS_CODES = ['forbidden', 'read_only', 'capability'];

/** The features as the edits so far have left them. */
class Batch {
  readonly #inputs: ToolInputs;
  readonly #earlier = new Map<string, CommitChange[]>();

  constructor(inputs: ToolInputs) {
    this.#inputs = inputs;
  }

  add(change: CommitChange): void {
    const key = featureKey(change.layer, change.id);
    if (!this.#earlier.get(key)?.push(change)) this.#earlier.set(key, [change]);
  }

  /** A change that builds on an earlier geometry of the batch has the base of that one. */
  baseOf({ layer, baseVersion }: ToolEdit, id: FeatureId): number | undefined {
    const shaped = this.#earlier
      .get(featureKey(layer, id))
      ?.findLast((each) => each.op === 'update' && each.geometry !== undefined);
    return shaped?.baseVersion ?? baseVersion;
  }

  /** Throws a `Problem` if it is not there. */
  feature(layer: Layer, id: FeatureId, baseVersion: number | undefined): Feature {
    let feature = this.#inputs.features.get(inputKey(layer.id, id, baseVersion));
    for (const change of this.#earlier.get(featureKey(layer.id, id)) ?? []) {
      if (change.op === 'delete')
        throw new Problem(422, 'deleted_in_batch', `An earlier edit of this batch deletes feature ${id}.`);
      if (change.op === 'insert') feature = { id, version: null, geometry: null, properties: {} };
      if (!feature) break;
      const shaping = change.geometry &&
        !change.onGrid && { step: change, layer, before: feature.geometry, geometry: change.geometry };
      const geometry = (shaping && applyPrecision(shaping)) || change.geometry;
      const { properties } = checkProperties(layer.fields, change.properties ?? {}, change.op);
      // The commit refuses what the grid does, and names the edit that is at fault.
      const kept = geometry === undefined || isRefusal(geometry) ? feature.geometry : geometry;
      feature = { ...feature, geometry: kept, properties: { ...feature.properties, ...properties } };
    }
    if (!feature) throw new Problem(404, 'not_found', `There is no feature ${id} in "${layer.name}".`);
    return feature;
  }
}

/** Overlap avoidance and topological editing are switches of a person's editor, so a script's result never depends on them. */
function surroundings(role: Role, layer: Layer, features: readonly Feature[]): Surroundings {
  const byId = new Map(features.map((feature) => [feature.id, feature]));
  return {
    role,
    layer: () => layer,
    feature: ({ id }) => byId.get(id),
    featuresIn: () => [],
    transform: () => (position) => position,
    isGeographic: () => false,
    newId: randomUUID,
    avoidedLayers: () => [],
    topologicalLayers: [],
  };
}

function runTool(
  edit: ToolEdit,
  batch: Batch,
  layer: Layer | undefined,
  role: Role,
  maxVertices: number,
): CommitChange[] {
  if (!layer) throw new Problem(404, 'not_found', `There is no layer "${edit.layer}" in this project.`);
  const ids = new Map(edit.ids.map((id) => [String(id), id]));
  const features = Array.from(ids.values(), (id) => batch.feature(layer, id, edit.baseVersion));
  const proposal = editingRefusal(role, layer) ?? proposeTool(edit, layer, features, maxVertices);
  const settled = isRefusal(proposal) ? proposal : settleEdit(proposal, surroundings(role, layer, features));
  if (isRefusal(settled))
    throw new Problem(RIGHTS_CODES.includes(settled.code) ? 403 : 422, settled.code, settled.reason);
  return settled.changes.map((change) => ({
    ...change,
    onGrid: true,
    baseVersion: change.op === 'insert' ? undefined : batch.baseOf(edit, change.id),
  }));
}

/** The changes of each tool, by its index in the batch. `edits` needs only those other edits that a tool builds on. */
export function runTools(
  edits: ReadonlyMap<number, BatchEdit>,
  inputs: ToolInputs,
  role: Role,
  limits: Limits,
): Map<number, CommitChange[]> {
  const batch = new Batch(inputs);
  const made = new Map<number, CommitChange[]>();
  for (const [index, edit] of edits) {
    if (edit.op !== 'tool') {
      batch.add(edit);
      continue;
    }
    try {
      const changes = runTool(
        edit,
        batch,
        inputs.layers.find(({ id }) => id === edit.layer),
        role,
        limits.maxVertices,
      );
      for (const change of changes) batch.add(change);
      made.set(index, changes);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      const { status, code, detail } = error.document;
      throw batchProblem(status, { edit: index, layer: edit.layer, code, detail });
    }
  }
  return made;
}
