import type { ChoiceOption, NumberOption, Stores, ToggleOption, ToolOption } from '@metes/editor';
import type { ToolArguments } from '@metes/edits/tools/registry';
import type { OffsetOptions, SimplifyMethod } from '@metes/geometry';

/** The first of `labels`, which are by value, is the default. */
export function choiceOption(id: string, label: string, labels: Readonly<Record<string, string>>): ChoiceOption {
  const choices = Object.entries(labels).map(([value, text]) => ({ value, label: text }));
  return { id, label, type: 'choice', default: choices[0].value, choices };
}

export function numberOption(
  id: string,
  label: string,
  initial: number,
  limits: Pick<NumberOption, 'min' | 'max' | 'integer' | 'unit'> = {},
): NumberOption {
  return { id, label, type: 'number', default: initial, ...limits };
}

export function inUnit(unit: string, ...options: readonly NumberOption[]): NumberOption[] {
  return options.map((option) => ({ ...option, unit }));
}

export function toggleOption(id: string, label: string, initial = false): ToggleOption {
  return { id, label, type: 'toggle', default: initial };
}

const JOIN = choiceOption('offset-join', 'Join style', { round: 'Round', mitre: 'Miter', bevel: 'Bevel' });
const QUADRANT_SEGMENTS = numberOption('offset-segments', 'Quadrant segments', 8, { min: 1, max: 1000, integer: true });
const MITRE_LIMIT = numberOption('offset-mitre-limit', 'Miter limit', 5, { min: 1 });

/** Those that matter for the chosen join. */
export function joinOptions({ settings }: Stores<'settings'>): ToolOption[] {
  return [JOIN, ...({ round: [QUADRANT_SEGMENTS], mitre: [MITRE_LIMIT] }[settings.option(JOIN)] ?? [])];
}

export function joinStyle({ settings }: Stores<'settings'>): OffsetOptions {
  return {
    join: settings.option(JOIN) as OffsetOptions['join'],
    quadrantSegments: settings.option(QUADRANT_SEGMENTS),
    mitreLimit: settings.option(MITRE_LIMIT),
  };
}

export const SIMPLIFY_METHODS: Readonly<Record<SimplifyMethod, string>> = {
  distance: 'Simplify by distance',
  snapToGrid: 'Simplify by snapping to grid',
  visvalingam: 'Simplify by area (Visvalingam)',
};
export const SMOOTH_ITERATIONS = numberOption('smooth-iterations', 'Iterations', 1, { min: 1, max: 10, integer: true });
export const SMOOTH_OFFSET = numberOption('smooth-offset', 'Offset', 25, { min: 1, max: 50, unit: '%' });

export function smoothing({ settings }: Stores<'settings'>): ToolArguments<'smooth'> {
  return { iterations: settings.option(SMOOTH_ITERATIONS), offset: settings.option(SMOOTH_OFFSET) / 100 };
}
