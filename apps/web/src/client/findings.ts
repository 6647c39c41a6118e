import type { EditProblem } from '@metes/api/commits';
import type { Finding as WireFinding } from '@metes/api/rules';
import type { CheckPage } from '@metes/editor';
import type { Layer, Rule } from '@metes/model';
import type { Breach } from '@metes/rules/breach';
import type { Finding } from '@metes/tools';
import { readGeometry } from './features.ts';
import { api } from './http.ts';

/** None if it has no place, or its rule is not among `rules`. */
export function readFinding(wire: WireFinding, rules: readonly Rule[] = []): Breach[] {
  const { key, layer, ids, other, size, miss, amount, spot } = wire;
  const rule = rules.find(({ id }) => id === wire.rule);
  const shape = readGeometry(wire.geometry);
  if (!rule || !shape) return [];
  const partner = other === undefined ? undefined : { layer: rule.layer ?? layer, id: other };
  return [{ key, rule, layer, ids, other: partner, shape, size: size ?? Infinity, miss, amount, spot }];
}

/** The breaches for which a save was refused. */
export function readBreaches(errors: readonly EditProblem[], layers: readonly Layer[]): Finding[] {
  return errors.flatMap(({ finding, rule = '', geometry = null, detail, layer, id }) => {
    const rules = layers.find((each) => each.id === finding?.layer)?.rules;
    const cause = layer !== undefined && id !== undefined ? { layer, id } : undefined;
    return (finding ? readFinding({ ...finding, rule, geometry, detail }, rules) : []).map((each) => ({
      ...each,
      cause,
    }));
  });
}

export async function fetchCheckPage(
  project: string,
  layer: string,
  rules: readonly Rule[],
  cursor?: string,
  signal?: AbortSignal,
): Promise<CheckPage> {
  const call = { project, layer, query: { geometry: 'wkt' }, body: { rules, cursor }, signal } as const;
  const { findings, checked, next } = await api('POST /api/projects/:project/layers/:layer/check', call);
  return { breaches: findings.flatMap((each) => readFinding(each, rules)), checked, next };
}
