import type { Stores, ToggleOption, ToolOption } from '@metes/editor';
import { type Layer, mayHold, RULE_FACTS, type Rule, type RuleType } from '@metes/model';
import { groundUnit } from '../layer-units.ts';
import { inUnit, numberOption, toggleOption } from '../options.ts';

/* The general checks are rules too, but each person's own: they stop no save, and any layer has them. */

export const BREACH_NAMES: Readonly<Record<RuleType, readonly [one: string, several: string]>> = {
  valid: ['Invalid shape', 'Invalid shapes'],
  noDuplicates: ['Duplicate', 'Duplicates'],
  noOverlap: ['Overlap', 'Overlaps'],
  noGaps: ['Gap', 'Gaps'],
  noSlivers: ['Sliver', 'Slivers'],
  noDangles: ['Loose end', 'Loose ends'],
  singlePart: ['Several parts', 'Features of several parts'],
  within: ['Outside', 'Features that reach outside'],
  coveredBy: ['Not covered', 'Features that are not covered'],
  boundaryOn: ['Stray boundary', 'Stray boundaries'],
  onLine: ['Off the line', 'Points off their line'],
  containsOne: ['Contains', 'Features that do not contain one'],
  noCrossings: ['Crossing', 'Crossings'],
  endsOn: ['End without a point', 'Ends without a point'],
};

/** By the names that their settings are stored under. */
const GENERAL = {
  invalid: 'valid',
  duplicate: 'noDuplicates',
  overlap: 'noOverlap',
  gap: 'noGaps',
  sliver: 'noSlivers',
  dangle: 'noDangles',
} as const;

type GeneralKind = keyof typeof GENERAL;

export const LIVE_CHECKS = toggleOption('check-live', 'Check features as I edit them', true);
const LARGEST_GAP = numberOption('check-largest-gap', 'Largest gap, or 0 for any', 0, { min: 0 });
const LARGEST_SLIVER = numberOption('check-sliver-area', 'Largest sliver', 20, { min: 0 });
const DANGLE_REACH = numberOption('check-dangle-reach', 'An end misses a line within', 2, { min: 0 });
const DEAD_ENDS = toggleOption('check-dead-ends', 'List dead ends when checking the layer', true);

/** By layer, as overlaps are faults among parcels but not among planning zones. */
function switchFor(layer: Layer, kind: GeneralKind): ToggleOption {
  return toggleOption(`check-${kind}/${layer.id}`, BREACH_NAMES[GENERAL[kind]][1], true);
}

/** Where the layer has a rule of that type, its admin has said what counts. */
function kindsFor(layer: Layer): GeneralKind[] {
  const isRuled = (type: RuleType): boolean =>
    layer.rules?.some(
      (rule) => rule.type === type && (type !== 'noOverlap' || (rule.layer ?? layer.id) === layer.id),
    ) ?? false;
  return (Object.keys(GENERAL) as GeneralKind[]).filter(
    (kind) => mayHold(layer, RULE_FACTS[GENERAL[kind]].own) && !isRuled(GENERAL[kind]),
  );
}

export function checkOptions(editor: Stores<'project'>, layer: Layer): ToolOption[] {
  const unit = groundUnit(editor, layer);
  const kinds = kindsFor(layer);
  return [
    LIVE_CHECKS,
    ...kinds.map((kind) => switchFor(layer, kind)),
    ...(kinds.includes('gap') ? inUnit(`${unit}²`, LARGEST_GAP) : []),
    ...(kinds.includes('sliver') ? inUnit(`${unit}²`, LARGEST_SLIVER) : []),
    ...(kinds.includes('dangle') ? [...inUnit(unit, DANGLE_REACH), DEAD_ENDS] : []),
  ];
}

/** No admin's rule has such an id by accident. */
const GENERAL_PREFIX = '\uFDD0';

export function isGeneral({ id }: Rule): boolean {
  return id.startsWith(GENERAL_PREFIX);
}

/** The layer's rules, and the general checks that are switched on. Drawing a dead end is no fault, so only a `scan` lists them. */
export function rulesToCheck({ settings }: Stores<'settings'>, layer: Layer, occasion: 'edit' | 'scan'): Rule[] {
  const listsDeadEnds = occasion === 'scan' && settings.option(DEAD_ENDS);
  const options: Partial<Record<GeneralKind, Partial<Rule>>> = {
    gap: { allowHoles: true, upTo: settings.option(LARGEST_GAP) || undefined },
    sliver: { upTo: settings.option(LARGEST_SLIVER) },
    dangle: { upTo: listsDeadEnds ? undefined : settings.option(DANGLE_REACH) },
  };
  const isOn = (kind: GeneralKind): boolean =>
    settings.option(switchFor(layer, kind)) && (occasion === 'scan' || settings.option(LIVE_CHECKS));
  const general = kindsFor(layer)
    .filter(isOn)
    .map((kind): Rule => ({ id: GENERAL_PREFIX + kind, type: GENERAL[kind], severity: 'warning', ...options[kind] }));
  return [...(layer.rules ?? []), ...general];
}
