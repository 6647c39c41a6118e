import { randomUUID } from 'node:crypto';
import type { ToolEdit } from '@metes/api/commits';
import { neighbourhoods } from '@metes/edits/neighbourhoods';
import type { Need } from '@metes/edits/reader';
import { redoIntent } from '@metes/edits/rebase/redo-intent';
import { settleEdit } from '@metes/edits/settle-edit';
import { type ProjectFacts, type Surroundings, surroundingsOf } from '@metes/edits/surroundings';
import { type Intent, type PreparedTool, prepareTool } from '@metes/edits/tools/intent';
import { type Access, editingRefusal, featureKey } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import type { Limits } from '../base/limits.ts';
import { Problem, problem } from '../base/problem.ts';
import { readLimitedGeometry } from '../base/read-geometry.ts';
import { batchProblem } from '../commit/faults.ts';
import type { BatchEdit } from '../commit/read-edits.ts';
import type { CommitChange } from '../commit/request.ts';
import { layerSystems } from '../store/layer-systems.ts';
import { BatchFeatures } from './batch-features.ts';
import { successionFor } from './rebase-tools.ts';
import type { ToolInputs } from './tool-inputs.ts';

/** The changes of each tool by its index in the batch, unless the tools have to read more first. */
export type ToolOutcome = { readonly made: Map<number, CommitChange[]> } | { readonly missing: readonly Need[] };

function projectFacts(access: Access, { layers, crsDefinitions }: ToolInputs): ProjectFacts {
  const { isGeographic, transform } = layerSystems(crsDefinitions);
  return { access, layers, newId: randomUUID, isGeographic, transform };
}

/** The switches are off unless the edit sets them, so a script's result never depends on anyone's settings. */
function intentOf(
  { tool, layer, ids, args = {}, topological, avoidOverlap }: ToolEdit,
  { access, layers }: ProjectFacts,
): Intent {
  const editable = layers.filter((each) => topological && !editingRefusal(access, each));
  return {
    tool,
    layer,
    ids: [...new Map(ids.map((id) => [String(id), id])).values()],
    args,
    switches: { topological: editable.map(({ id }) => id), avoidOverlap: avoidOverlap ? 'own' : [] },
  };
}

function accepted<T>(outcome: T | Refusal): T {
  if (isRefusal(outcome)) throw new Problem(outcome);
  return outcome;
}

class ToolRun {
  /** What tools have asked for that is not loaded, by its JSON. Their results count only once there is none. */
  readonly missing = new Map<string, Need>();
  readonly batch: BatchFeatures;
  readonly #facts: ProjectFacts;
  readonly #inputs: ToolInputs;
  readonly #limits: Limits;
  readonly #loaded: ReadonlySet<string>;

  constructor(inputs: ToolInputs, access: Access, limits: Limits) {
    this.batch = new BatchFeatures(inputs);
    this.#facts = projectFacts(access, inputs);
    this.#inputs = inputs;
    this.#limits = limits;
    this.#loaded = new Set(inputs.needs.map((need) => JSON.stringify(need)));
  }

  /** Throws a `Problem`. */
  changesOf(edit: ToolEdit): CommitChange[] {
    const intent = intentOf(edit, this.#facts);
    const surroundings = surroundingsOf(this.#facts, this.batch.seenBy(edit), intent.switches);
    this.#assertPresent(intent, surroundings);
    const tool = accepted(prepareTool(intent, surroundings, (value) => readLimitedGeometry(value, this.#limits)));
    this.#ask(tool.needs());
    const proposal = accepted(tool.propose());
    this.#ask(neighbourhoods(proposal, surroundings));
    const named = new Set(edit.ids.map((id) => featureKey(edit.layer, id)));
    return accepted(settleEdit(proposal, surroundings)).changes.map((change) => {
      // Neighbours were read as they are, and stay locked.
      const base = named.has(featureKey(change.layer, change.id)) ? edit.baseVersion : undefined;
      return {
        ...change,
        onGrid: true,
        baseVersion: change.op === 'insert' ? undefined : this.batch.baseOf(change, base),
      };
    });
  }

  /** The tool on what has become of its features. `meant` has the batch up to here as its author saw it. */
  rebasedChangesOf(edit: ToolEdit, meant: BatchFeatures): CommitChange[] {
    const intent = intentOf(edit, this.#facts);
    const surroundings = surroundingsOf(
      this.#facts,
      this.batch.seenBy({ ...edit, baseVersion: undefined }),
      intent.switches,
    );
    const ask = (needs: readonly Need[]): void => this.#ask(needs);
    const succession = successionFor(edit, { meant, present: this.batch }, this.#inputs, surroundings, ask);
    const prepare = (again: Intent): PreparedTool | Refusal =>
      prepareTool(again, surroundings, (value) => readLimitedGeometry(value, this.#limits));
    const proposal = redoIntent(intent, { surroundings, succession, ask, prepare });
    if (!isRefusal(proposal)) ask(neighbourhoods(proposal, surroundings));
    const settled = isRefusal(proposal) ? proposal : settleEdit(proposal, surroundings);
    if (isRefusal(settled)) throw problem('conflict.rebase', { cause: settled.reason });
    return settled.changes.map((change) => ({
      ...change,
      onGrid: true,
      baseVersion: this.batch.baseOf(change, undefined),
    }));
  }

  #assertPresent(intent: Intent, surroundings: Surroundings): void {
    const layer = surroundings.layer(intent.layer);
    if (!layer) throw problem('not_found.layer', { layer: intent.layer });
    for (const id of intent.ids) {
      if (this.batch.isDeleted({ layer: layer.id, id })) throw problem('deleted_in_batch', { id });
      if (!surroundings.feature({ layer: layer.id, id })) throw problem('not_found.feature', { id, layer: layer.name });
    }
    accepted(editingRefusal(surroundings.access, layer));
  }

  #ask(needs: readonly Need[]): void {
    for (const need of needs) if (!this.#loaded.has(JSON.stringify(need))) this.missing.set(JSON.stringify(need), need);
  }
}

/** `edits` needs only those other edits that a tool may build on. */
export function runTools(
  edits: ReadonlyMap<number, BatchEdit>,
  inputs: ToolInputs,
  access: Access,
  limits: Limits,
): ToolOutcome {
  const meant = new ToolRun(inputs, access, limits);
  const rebased = inputs.rebases ? new ToolRun(inputs, access, limits) : undefined;
  const missing = (): Need[] => [...new Map([...meant.missing, ...(rebased?.missing ?? [])]).values()];
  const made = new Map<number, CommitChange[]>();
  for (const [index, edit] of edits) {
    try {
      // What is wrong with the tool as its author meant it is their fault, and no conflict.
      const own = edit.op === 'tool' ? meant.changesOf(edit) : [edit];
      const changes = edit.op === 'tool' && rebased ? rebased.rebasedChangesOf(edit, meant.batch) : own;
      for (const change of own) meant.batch.add(change);
      for (const change of changes) rebased?.batch.add(change);
      if (edit.op === 'tool') made.set(index, changes);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (missing().length === 0)
        throw batchProblem({ edit: index, layer: edit.layer }, error.refusal, error.options.status);
    }
  }
  return missing().length > 0 ? { missing: missing() } : { made };
}
