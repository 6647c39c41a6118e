import type { Stores, ToggleOption, ToolOption } from '@metes/editor';
import type { Layer } from '@metes/model';
import { type CheckRules, FINDING_KINDS, type FindingKind } from '@metes/rules/checks/finding';
import { groundUnit, isGeographic } from '../layer-units.ts';
import { inUnit, numberOption, toggleOption } from '../options.ts';
import { holds } from '../requirements.ts';

export const FINDING_NAMES: Readonly<Record<FindingKind, readonly [one: string, several: string]>> = {
  invalid: ['Invalid shape', 'Invalid shapes'],
  duplicate: ['Duplicate', 'Duplicates'],
  overlap: ['Overlap', 'Overlaps'],
  gap: ['Gap', 'Gaps'],
  sliver: ['Sliver', 'Slivers'],
  dangle: ['Dangling end', 'Dangling ends'],
};

export const LIVE_CHECKS = toggleOption('check-live', 'Check features as I edit them', true);
const LARGEST_GAP = numberOption('check-gap-area', 'Largest gap', 100, { min: 0 });
const LARGEST_SLIVER = numberOption('check-sliver-area', 'Largest sliver', 20, { min: 0 });
const DANGLE_REACH = numberOption('check-dangle-reach', 'An end misses a line within', 2, { min: 0 });
const DEAD_ENDS = toggleOption('check-dead-ends', 'List dead ends when checking the layer', true);

/** By layer, as overlaps are faults among parcels but not among planning zones. */
function switchFor(layer: Layer, kind: FindingKind): ToggleOption {
  return toggleOption(`check-${kind}/${layer.id}`, FINDING_NAMES[kind][1], true);
}

function kindsFor(layer: Layer): FindingKind[] {
  return FINDING_KINDS.filter((kind) => {
    if (kind === 'duplicate') return layer.crs !== null;
    return kind === 'invalid' ? holds(layer, 'line', 'polygon') : holds(layer, kind === 'dangle' ? 'line' : 'polygon');
  });
}

export function checkOptions(editor: Stores<'project'>, layer: Layer): ToolOption[] {
  const unit = groundUnit(editor, layer);
  return [
    LIVE_CHECKS,
    ...kindsFor(layer).map((kind) => switchFor(layer, kind)),
    ...(holds(layer, 'polygon') ? inUnit(`${unit}²`, LARGEST_GAP, LARGEST_SLIVER) : []),
    ...(holds(layer, 'line') ? [...inUnit(unit, DANGLE_REACH), DEAD_ENDS] : []),
  ];
}

export function rulesOf(editor: Stores<'project' | 'settings'>, layer: Layer): CheckRules {
  const { settings } = editor;
  return {
    layer,
    geographic: isGeographic(editor, layer),
    unit: groundUnit(editor, layer),
    kinds: new Set(kindsFor(layer).filter((kind) => settings.option(switchFor(layer, kind)))),
    largestGap: settings.option(LARGEST_GAP),
    largestSliver: settings.option(LARGEST_SLIVER),
    dangleReach: settings.option(DANGLE_REACH),
    deadEnds: settings.option(DEAD_ENDS),
  };
}
