import { type Kind, kindOf, parseTypeName } from '@metes/geometry';
import { isRefusal, type Refusal, refusalAt, refuse } from '@metes/refusals';
import { checkFilter, type Filter } from './filter.ts';
import { fieldsWithKey } from './key-field.ts';
import type { Layer } from './layer.ts';

interface RuleTypeFacts {
  /** What the rule's own layer has to hold. */
  readonly own: readonly Kind[];
  /** What the layer that it names has to hold. Without it, it names none. */
  readonly other?: readonly Kind[];
  /** It looks at its own layer unless it names another. */
  readonly mayStandAlone?: boolean;
  /** The options that only some types have. */
  readonly options?: readonly ('upTo' | 'allowHoles')[];
}

const ANY: readonly Kind[] = ['point', 'line', 'polygon'];
const OUTLINED: readonly Kind[] = ['line', 'polygon'];

const FACTS = {
  noOverlap: { own: ['polygon'], other: ['polygon'], mayStandAlone: true },
  noGaps: { own: ['polygon'], options: ['upTo', 'allowHoles'] },
  noDuplicates: { own: ANY },
  singlePart: { own: ANY },
  within: { own: ANY, other: ['polygon'] },
  coveredBy: { own: ANY, other: ['polygon'] },
  boundaryOn: { own: OUTLINED, other: OUTLINED },
  onLine: { own: ['point'], other: OUTLINED },
  containsOne: { own: ['polygon'], other: ANY },
  noDangles: { own: ['line'], other: OUTLINED, mayStandAlone: true, options: ['upTo'] },
  noCrossings: { own: ['line'], other: OUTLINED, mayStandAlone: true },
  endsOn: { own: ['line'], other: ['point'] },
  valid: { own: OUTLINED },
  noSlivers: { own: ['polygon'], options: ['upTo'] },
} satisfies Record<string, RuleTypeFacts>;

export type RuleType = keyof typeof FACTS;
export const RULE_FACTS: Readonly<Record<RuleType, RuleTypeFacts>> = FACTS;
export const RULE_TYPES = Object.keys(FACTS) as [RuleType, ...RuleType[]];

export const SEVERITIES = ['error', 'warning'] as const;

/** What each feature of a layer has to keep to. Sizes are in the layer's units, or in metres if those are degrees. */
export interface Rule {
  readonly id: string;
  readonly type: RuleType;
  readonly layer?: string;
  /** A breach of an `error`, the default, stops a save. */
  readonly severity?: (typeof SEVERITIES)[number];
  /** Only these features of its own layer count. */
  readonly filter?: Filter;
  /** How near counts as on, and how thin an area counts as none. */
  readonly tolerance?: number;
  /** A larger gap or sliver is taken to be meant, and so is a loose end that is farther from any line. */
  readonly upTo?: number;
  /** A hole within one feature is no gap. */
  readonly allowHoles?: boolean;
}

export function isError({ severity }: Rule): boolean {
  return severity !== 'warning';
}

/** A layer of mixed types may hold anything. */
export function mayHold({ geometryType }: Pick<Layer, 'geometryType'>, kinds: readonly Kind[]): boolean {
  const name = parseTypeName(geometryType ?? '');
  if (geometryType === null || isRefusal(name)) return false;
  const kind = kindOf(name.type);
  return !kind || kinds.includes(kind);
}

function plural(kinds: readonly Kind[]): string {
  return kinds.length === ANY.length ? 'geometries' : kinds.map((kind) => `${kind}s`).join(' or ');
}

function otherLayerRefusal(rule: Rule, own: Layer, layers: readonly Layer[]): Refusal | null {
  const { type } = rule;
  const { other: kinds, mayStandAlone } = RULE_FACTS[type];
  if (rule.layer === undefined || rule.layer === own.id) {
    const isLacking = kinds && !mayStandAlone;
    return isLacking ? refuse('invalid_rule.needs_layer', { type }) : null;
  }
  if (!kinds) return refuse('invalid_rule.option', { type, option: 'layer' });
  const other = layers.find(({ id }) => id === rule.layer);
  if (!other) return refuse('invalid_rule.no_layer', { layer: rule.layer });
  return mayHold(other, kinds) ? null : refuse('invalid_rule.kind', { type, kinds: plural(kinds), layer: other.name });
}

/** Why `own` cannot have the rule, or null if it can. */
export function ruleRefusal(rule: Rule, own: Layer, layers: readonly Layer[]): Refusal | null {
  const { type } = rule;
  const { own: kinds, options = [] } = RULE_FACTS[type];
  if (!mayHold(own, kinds)) return refuse('invalid_rule.kind', { type, kinds: plural(kinds), layer: own.name });
  const option = (['upTo', 'allowHoles'] as const).find((name) => rule[name] !== undefined && !options.includes(name));
  if (option) return refuse('invalid_rule.option', { type, option });
  const filter = rule.filter && checkFilter(rule.filter, fieldsWithKey(own));
  return isRefusal(filter) ? filter : otherLayerRefusal(rule, own, layers);
}

export function rulesRefusal(rules: readonly Rule[], own: Layer, layers: readonly Layer[]): Refusal | null {
  const ids = new Set<string>();
  for (const rule of rules) {
    const refusal = ids.has(rule.id) ? refuse('invalid_rule.id_twice') : ruleRefusal(rule, own, layers);
    if (refusal) return refusalAt(`Rule "${rule.id}"`, refusal);
    ids.add(rule.id);
  }
  return null;
}

/** The fields that a filter names. */
export function fieldsIn(filter: Filter | undefined): string[] {
  if (!filter || 'ids' in filter || 'search' in filter) return [];
  if ('field' in filter) return [filter.field];
  return ('not' in filter ? [filter.not] : 'and' in filter ? filter.and : filter.or).flatMap(fieldsIn);
}

function renameInFilter(filter: Filter, from: string, to: string): Filter {
  const rename = (part: Filter): Filter => renameInFilter(part, from, to);
  if ('field' in filter) return filter.field === from ? { ...filter, field: to } : filter;
  if ('not' in filter) return { not: rename(filter.not) };
  if ('and' in filter) return { and: filter.and.map(rename) };
  return 'or' in filter ? { or: filter.or.map(rename) } : filter;
}

export function renameInRules(rules: readonly Rule[] | undefined, from: string, to: string): Rule[] | undefined {
  return rules?.map((rule) => (rule.filter ? { ...rule, filter: renameInFilter(rule.filter, from, to) } : rule));
}
