import { type Access, fieldsIn, type Rule, rulesRefusal } from '@metes/model';
import { Problem, problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { holdLayers, loadLayers, type StoredLayer } from '../store/stored-layer.ts';

/** The layers that the rules name cannot be deleted until the transaction ends. */
export async function assertRulesFit(
  tx: Tx,
  access: Access,
  layer: StoredLayer,
  rules?: readonly Rule[],
): Promise<void> {
  if (!rules?.length) return;
  const named = rules.flatMap((rule) => rule.layer ?? []);
  const refusal = rulesRefusal(rules, layer, await holdLayers(tx, access, named));
  if (refusal) throw new Problem(refusal);
}

/** A rule must not stop binding without a word. */
export async function assertNoRuleNames(tx: Tx, access: Access, layer: StoredLayer): Promise<void> {
  for (const { id, name, rules = [] } of await loadLayers(tx, access)) {
    const rule = id === layer.id ? undefined : rules.find((each) => each.layer === layer.id);
    if (rule) throw problem('in_use.rule_layer', { rule: rule.id, ruled: name, layer: layer.name });
  }
}

export function assertNoRuleFilters({ rules = [] }: StoredLayer, field: string): void {
  const rule = rules.find(({ filter }) => fieldsIn(filter).includes(field));
  if (rule) throw problem('in_use.rule_field', { rule: rule.id, field });
}
