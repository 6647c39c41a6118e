import { type Refusal, refuse } from '@metes/geometry';
import type { Change } from './edit.ts';
import type { Capabilities, Layer } from './layer.ts';

/** From the fewest rights to the most. */
export const ROLES = ['viewer', 'contributor', 'editor', 'admin'] as const;
export type Role = (typeof ROLES)[number];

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

/** Why `role` cannot edit `layer` at all, or null if it can. */
export function editingRefusal(role: Role, layer: Layer): Refusal | null {
  if (!hasRole(role, 'contributor')) return refuse('forbidden', 'Viewers cannot edit. Ask an admin for another role.');
  if (!layer.readOnly) return null;
  return refuse('read_only', `The layer "${layer.name}" is read-only. ${layer.readOnlyReason ?? ''}`.trim());
}

export function capabilityRefusal(role: Role, layer: Layer, capability: Capability): Refusal | null {
  const refusal = editingRefusal(role, layer);
  if (refusal) return refusal;
  if (capability !== 'insert' && !hasRole(role, 'editor')) {
    return refuse('forbidden', `Contributors can only add features; ${DOING[capability]} takes an editor.`);
  }
  if (layer.capabilities[capability]) return null;
  return refuse('capability', `The layer "${layer.name}" does not allow ${DOING[capability]}.`);
}

/** What a change to a stored feature needs. Changing a feature that is not saved yet is part of inserting it. */
function neededCapabilities(change: Change): Capability[] {
  if (change.op !== 'update') return [change.op];
  const needed: Capability[] = change.geometry === undefined ? [] : ['updateGeometry'];
  if (needed.length === 0 || Object.keys(change.properties ?? {}).length > 0) needed.push('updateAttributes');
  return needed;
}

export function changeRefusal(role: Role, layer: Layer, change: Change): Refusal | null {
  for (const capability of neededCapabilities(change)) {
    const refusal = capabilityRefusal(role, layer, capability);
    if (refusal) return refusal;
  }
  return null;
}
