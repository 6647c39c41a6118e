import type { GeometryFormat } from '@metes/api/features';
import type { CheckReply } from '@metes/api/rules';
import { type Access, type Rule, rulesRefusal } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { type Breach, byRank } from '@metes/rules/breach';
import { checkFeatures } from '@metes/rules/check';
import { isShaped } from '@metes/rules/ground';
import { Problem, problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { afterCursor, toFeature } from '../store/read-features.ts';
import { selectPage } from '../store/rows.ts';
import { loadLayers } from '../store/stored-layer.ts';
import { toFinding } from './findings.ts';
import { breathing, RuleBook } from './rule-book.ts';

const STEP = { limit: 250, maxBytes: 4 * 1024 * 1024 };
/** A page ends with the step in which it reaches one of these. The embedded database serves nobody else meanwhile. */
const PAGE_MS = 1000;
const PAGE_FINDINGS = 1000;

interface CheckRequest {
  readonly layer: string;
  readonly rules?: readonly Rule[];
  readonly cursor?: string;
  readonly geometry: GeometryFormat;
  readonly signal: AbortSignal;
}

/** One page of a layer's check. It goes through the features in order of key, so it holds nothing between two pages. */
export async function checkLayer(tx: Tx, access: Access, request: CheckRequest): Promise<CheckReply> {
  const layers = await loadLayers(tx, access);
  const layer = layers.find(({ id }) => id === request.layer);
  if (!layer) throw problem('not_found.layer', { layer: request.layer });
  const refusal = request.rules && rulesRefusal(request.rules, layer, layers);
  if (refusal) throw new Problem(refusal);
  const rules = (request.rules ?? layer.rules ?? []).map((rule) => ({ layer, rule }));
  if (rules.length === 0) return { findings: [], checked: 0 };

  const book = await RuleBook.open(tx, layers, rules);
  const breathe = breathing(request.signal);
  const started = performance.now();
  const breaches: Breach[] = [];
  let next = request.cursor;
  let checked = 0;
  do {
    const { rows, hasMore } = await selectPage(tx, layer, afterCursor(layer, next), STEP);
    const features = rows.map((row) => toFeature(layer, row, 0)).filter(isShaped);
    const { ground } = book.newGround();
    for (const each of rules) {
      const found = await book.attempt(each, (binding) => checkFeatures(binding, ground, features, breathe));
      if (isRefusal(found)) throw new Problem(found);
      for (const breach of found) breaches.push(breach);
    }
    checked += rows.length;
    next = hasMore ? rows.at(-1)?.key : undefined;
  } while (next !== undefined && breaches.length < PAGE_FINDINGS && performance.now() - started < PAGE_MS);
  const findings = breaches.sort(byRank).map((breach) => toFinding(breach, layers, request.geometry));
  return { findings, checked, next };
}
