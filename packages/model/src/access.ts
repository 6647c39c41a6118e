import { type Refusal, refuse } from '@metes/refusals';
import type { Change } from './edit.ts';
import { type FeatureId, isDraftId } from './feature.ts';
import type { Capabilities, Layer } from './layer.ts';

/** From the fewest rights to the most. */
export const ROLES = ['viewer', 'contributor', 'editor', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/** Who acts in which project, and with what rights. Every question of rights is put to the functions below. */
export interface Access {
  readonly project: string;
  readonly username: string;
  readonly role: Role;
}

export type Capability = keyof Capabilities;

const DOING: Record<Capability, string> = {
  insert: 'adding features',
  updateGeometry: 'changing geometries',
  updateAttributes: 'changing attributes',
  delete: 'deleting features',
};

export function hasRole(role: Role, least: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(least);
}

export function roleRefusal({ role }: Access, least: Role): Refusal | null {
  return hasRole(role, least) ? null : refuse('forbidden.role', { least, role });
}

/** Whether they may discard other people's edits in the session of `owner`. */
export function mayManageSession({ username, role }: Access, owner: string): boolean {
  return username === owner || hasRole(role, 'admin');
}

/** Why they cannot edit `layer` at all, or null if they can. */
export function editingRefusal({ role }: Access, layer: Layer): Refusal | null {
  if (!hasRole(role, 'contributor')) return refuse('forbidden.viewer');
  if (!layer.readOnly) return null;
  const { name, readOnlyReason: cause } = layer;
  return cause ? refuse('read_only.table', { layer: name, cause }) : refuse('read_only.layer', { layer: name });
}

/** Until a feature is saved, whatever is done to it is part of adding it. */
function needed(capability: Capability, isSaved: boolean): Capability {
  return isSaved ? capability : 'insert';
}

/** Why they cannot do this to the features `ids` or, without any, to stored features. */
export function capabilityRefusal(
  access: Access,
  layer: Layer,
  wanted: Capability,
  ids: readonly FeatureId[] = [],
): Refusal | null {
  const capability = needed(wanted, ids.length === 0 || !ids.every(isDraftId));
  const refusal = editingRefusal(access, layer);
  if (refusal) return refusal;
  if (capability !== 'insert' && !hasRole(access.role, 'editor')) {
    return refuse('forbidden.contributor', { doing: DOING[capability] });
  }
  if (layer.capabilities[capability]) return null;
  return refuse('capability', { layer: layer.name, doing: DOING[capability] });
}

/** Why they cannot change an unsaved feature, which is the work of whoever added it. */
export function draftRefusal({ username, role }: Access, adder: string | undefined): Refusal | null {
  const isOthers = adder !== undefined && adder !== username;
  return isOthers && !hasRole(role, 'editor') ? refuse('forbidden.others_draft', { adder }) : null;
}

export function mayReshape(access: Access, layer: Layer, id: FeatureId): boolean {
  return !capabilityRefusal(access, layer, 'updateGeometry', [id]);
}

function capabilitiesOf(change: Change): Capability[] {
  if (change.op !== 'update') return [change.op];
  const used: Capability[] = change.geometry === undefined ? [] : ['updateGeometry'];
  if (used.length === 0 || Object.keys(change.properties ?? {}).length > 0) used.push('updateAttributes');
  return used;
}

/** The server does not go by the look of an id to tell whether a feature is saved, so the caller says it. */
export function changeRefusal(access: Access, layer: Layer, change: Change, isSaved: boolean): Refusal | null {
  for (const capability of capabilitiesOf(change)) {
    const refusal = capabilityRefusal(access, layer, needed(capability, isSaved));
    if (refusal) return refusal;
  }
  return null;
}
