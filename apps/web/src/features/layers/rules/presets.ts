import { type Layer, mayHold, RULE_FACTS, RULE_TYPES, type Rule, type RuleType } from '@metes/model';

export type NewRule = Omit<Rule, 'id'>;

interface Preset {
  readonly name: string;
  readonly rules: readonly NewRule[];
}

/** The other layers that a rule of this type can look at. */
export function partnersFor(type: RuleType, own: Layer, layers: readonly Layer[]): Layer[] {
  const kinds = RULE_FACTS[type].other;
  return kinds ? layers.filter((layer) => layer.id !== own.id && mayHold(layer, kinds)) : [];
}

export function typesFor(own: Layer): RuleType[] {
  return RULE_TYPES.filter((type) => mayHold(own, RULE_FACTS[type].own));
}

export function presetsFor(layer: Layer): Preset[] {
  const parcels: Preset = {
    name: 'Parcel map',
    rules: [{ type: 'noOverlap' }, { type: 'noGaps' }, { type: 'singlePart' }, { type: 'valid' }],
  };
  // A network has dead ends that are meant, so those only warn.
  const network: Preset = {
    name: 'Network',
    rules: [
      { type: 'noDangles', severity: 'warning' },
      { type: 'noCrossings' },
      { type: 'noDuplicates' },
      { type: 'singlePart' },
    ],
  };
  return [...(mayHold(layer, ['polygon']) ? [parcels] : []), ...(mayHold(layer, ['line']) ? [network] : [])];
}

/** Its id is what the API and the history call it by. */
export function withId(rule: NewRule, others: readonly Rule[]): Rule {
  const stem = [rule.type, rule.layer].filter(Boolean).join('-');
  const ids = Array.from({ length: others.length + 1 }, (_, at) => (at === 0 ? stem : `${stem}-${at + 1}`));
  return { ...rule, id: ids.find((id) => !others.some((other) => other.id === id)) as string };
}
