import type { Geometry } from '@metes/geometry';
import {
  type Delete,
  type Feature,
  type FeatureId,
  featureKey,
  type Insert,
  type Layer,
  type Update,
} from '@metes/model';
import type { Refusal } from '@metes/refusals';
import type { Intent } from './tools/intent.ts';

/** A `split` piece takes ground from its parent; a `duplicate` is a copy. Each has its own policy per field. */
export interface Parentage {
  readonly feature: Feature;
  readonly as: 'split' | 'duplicate';
}

interface Exactness {
  /** Its vertices are those of stored features or their crossings, which the grid would only pull apart. */
  readonly exact?: boolean;
  /** It has been put on the grid already. */
  readonly onGrid?: boolean;
}

interface ProposedUpdate extends Update, Exactness {
  /** What to say if its geometry is the one that the feature has already. */
  readonly whyIdle?: Refusal;
  /** What stays where it is under topological editing, though it lies on a stretch that changes. */
  readonly leaves?: 'points' | 'all';
  /** Its part in a shared boundary that moves, once topological editing has fitted it to the others. */
  readonly shares?: 'leading' | 'following';
}

/** It gets an id if it has none, and from its parent every value that `properties` does not name. */
export interface ProposedInsert extends Omit<Insert, 'id' | 'properties' | 'parents'>, Exactness {
  readonly id?: FeatureId;
  readonly properties?: Insert['properties'];
  readonly parent?: Parentage;
  /** What the user knows it by, if the edit is to go on without it should the rules refuse it. */
  readonly optionalAs?: string;
}

export type ProposedChange = ProposedInsert | ProposedUpdate | Delete;

/** What a tool wants done, before the project's rules have had their say. Geometries are in their layer's CRS. */
export interface Proposal {
  readonly label: string;
  /** The label for as many changes as are made in the end, where the rules may leave some out. */
  labelFor?(count: number): string;
  readonly changes: readonly ProposedChange[];
  /** Each vertex keeps its number, as in a move or a turn. That tells topological editing where each has gone. */
  readonly keepsVertices?: boolean;
  /** What gave it, if one of the tool records did. */
  readonly intent?: Intent;
  /** The features that it was meant for and leaves out, each with its name in its reason. */
  readonly passedOver?: readonly Refusal[];
  /** Its result may lie out of view, or exactly on another feature, so the editor says that it was made. */
  readonly isUnseen?: boolean;
}

/** A proposed change once it has an id. */
export type Step = (ProposedInsert & { readonly id: FeatureId }) | ProposedUpdate | Delete;

/** A step that gives a feature a geometry. `before` holds the vertices that it did not make. */
export interface Shaping {
  readonly step: Exclude<Step, Delete>;
  readonly layer: Layer;
  readonly before: Geometry | null;
  readonly geometry: Geometry;
}

/** By `featureKey`, the features that are no longer where the surroundings have them. */
export function reshapedKeys(steps: readonly Step[]): Set<string> {
  const reshaped = steps.filter((step) => step.op === 'delete' || step.geometry !== undefined);
  return new Set(reshaped.map(({ layer, id }) => featureKey(layer, id)));
}

export function isFollowing(step: Step): boolean {
  return step.op === 'update' && step.shares === 'following';
}
