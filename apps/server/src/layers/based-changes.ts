/* A change of settings may name what its author saw. These give the patch that it amounts to now. */

import type { FieldChange, FieldPatch, LayerChange, LayerPatch } from '@metes/api/layers';
import {
  type FieldRename,
  type Layer,
  type LayerStyle,
  mergeStyle,
  renamedField,
  SettingsMerge,
  STYLE_FIELDS,
  styleAfter,
} from '@metes/model';
import { refuse } from '@metes/refusals';
import { Problem, problem } from '../base/problem.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { requireField } from './fields.ts';

export function assertNoConflicts({ conflicts }: SettingsMerge): void {
  if (conflicts.length === 0) return;
  const settings = conflicts
    .slice(0, 3)
    .map(({ path }) => path)
    .join(', ');
  throw new Problem(refuse('conflict.settings', { settings }), { settings: conflicts });
}

/** The members of `from` that `patch` speaks of. */
export function spokenOf(patch: object, from: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(from).filter(([key]) => Object.hasOwn(patch, key)));
}

function unseenRenames(layer: Layer, base: Pick<Layer, 'identity' | 'renames'>): readonly FieldRename[] {
  if (base.identity !== undefined && base.identity !== layer.identity)
    throw problem('conflict.layer_replaced', { layer: layer.name });
  return layer.renames?.slice(base.renames?.length ?? 0) ?? [];
}

export function missingFields(style: LayerStyle | null | undefined, { fields }: Layer): string[] {
  return STYLE_FIELDS.flatMap((key) => style?.[key] ?? []).filter(
    (name) => !fields.some((field) => field.name === name),
  );
}

/** Without a base it is not known which renames its author saw, so only names that are gone are followed. */
function withPresentFields(style: LayerStyle | null, layer: Layer): LayerStyle | null {
  const { renames = [] } = layer;
  const followed = missingFields(style, layer).flatMap((name): FieldRename[] => {
    const last = renames.findLastIndex(([from]) => from === name);
    return last < 0 ? [] : [[name, renamedField(name, renames.slice(last))]];
  });
  return styleAfter(style, followed);
}

export function layerPatchOf(layer: Layer, { base, choices, ...patch }: LayerChange): LayerPatch {
  if (!base) return patch.style ? { ...patch, style: withPresentFields(patch.style, layer) } : patch;
  const renames = unseenRenames(layer, base);
  const merge = new SettingsMerge(choices);
  const { style, ...mine } = patch;
  const theirs = spokenOf(mine, layer);
  const seen = { ...theirs, ...spokenOf(mine, base) };
  if (mine.capabilities) {
    seen.capabilities = { ...layer.capabilities, ...base.capabilities };
    mine.capabilities = { ...(seen.capabilities as object), ...mine.capabilities };
  }
  const merged: LayerPatch = merge.keys({ base: seen, theirs, mine }, '');
  if (style !== undefined) {
    const seenStyle = base.style === undefined ? layer.style : styleAfter(base.style, renames);
    merged.style = mergeStyle(merge, { base: seenStyle, theirs: layer.style, mine: styleAfter(style, renames) });
    const known = missingFields(layer.style, layer);
    const unknown = missingFields(merged.style, layer).find((name) => !known.includes(name));
    if (unknown !== undefined) throw problem('invalid_field.style', { field: unknown, layer: layer.name });
  }
  assertNoConflicts(merge);
  return merged;
}

/** With the field's present name. */
export function fieldPatchOf(
  layer: StoredLayer,
  seenName: string,
  { base, choices, ...mine }: FieldChange,
): [name: string, patch: FieldPatch] {
  if (!base) return [seenName, mine];
  const name = renamedField(seenName, base.renames ? unseenRenames(layer, base) : []);
  if (name === null) throw problem('not_found.field', { field: seenName, layer: layer.name });
  const merge = new SettingsMerge(choices);
  const seen = spokenOf(mine, { ...base, name: seenName });
  const stored = spokenOf(mine, requireField(layer, name));
  const merged = Object.entries(mine).map(([key, value]) => [
    key,
    merge.whole({ base: seen[key], theirs: stored[key], mine: value }, key) ?? null,
  ]);
  assertNoConflicts(merge);
  return [name, Object.fromEntries(merged)];
}
