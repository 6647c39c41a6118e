import { isRefusal, type Refusal } from '@metes/refusals';
import { byRank } from '@metes/rules/breach';
import type { BoxNeed } from '@metes/rules/ground';
import { type CausedBreach, judge } from '@metes/rules/judge';
import type { Tx } from '../db/database.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { CommitDifference, readHistory, withPresent } from './commit-difference.ts';
import { breathing, type LayerRule, RuleBook } from './rule-book.ts';

/** So many changes are judged on one reading of their surroundings. */
const CHUNK = 2000;
/** Judging by a rule ends once it has found this many. */
export const MOST_BREACHES = 100;

export interface Verdict {
  readonly breaches: readonly CausedBreach[];
  readonly unchecked: readonly (LayerRule & { readonly refusal: Refusal })[];
  /** It holds for as long as nothing changes there. */
  readonly area: readonly BoxNeed[];
}

const CLEAR: Verdict = { breaches: [], unchecked: [], area: [] };

function looksAt({ layer, rule }: LayerRule, { id }: StoredLayer): boolean {
  return layer.id === id || rule.layer === id;
}

/** The breaches that a commit has made or enlarged, by what its history says and the tables hold. */
export async function judgeCommit(
  tx: Tx,
  commitId: string,
  layers: readonly StoredLayer[],
  rules: readonly LayerRule[],
): Promise<Verdict> {
  const bound = layers.filter((layer) => rules.some((each) => looksAt(each, layer)));
  const history = bound.length > 0 ? await readHistory(tx, commitId, bound) : [];
  const changed = bound.filter(({ key }) => history.some(({ layerKey }) => layerKey === key));
  const open = new Set(rules.filter((each) => changed.some((layer) => looksAt(each, layer))));
  if (open.size === 0) return CLEAR;

  const book = await RuleBook.open(tx, layers, [...open]);
  const difference = await CommitDifference.of(tx, book, history);
  const breathe = breathing();
  const found = new Map([...open].map((each) => [each, new Map<string, CausedBreach>()]));
  const unchecked: Verdict['unchecked'][number][] = [];
  const areas: BoxNeed[][] = [];
  for (let from = 0; from < difference.touched.length && open.size > 0; from += CHUNK) {
    const { reader, ground } = book.newGround();
    const changes = await withPresent(reader, difference.touched.slice(from, from + CHUNK));
    // The rule that looks farthest goes first, so that its reading serves the others.
    for (const each of [...open].sort((a, b) => Number(b.rule.type === 'noGaps') - Number(a.rule.type === 'noGaps'))) {
      const outcome = await book.attempt(each, (binding) => judge(binding, { ground, difference, changes, breathe }));
      const own = found.get(each) as Map<string, CausedBreach>;
      if (isRefusal(outcome)) unchecked.push({ ...each, refusal: outcome });
      else for (const breach of outcome) own.set(breach.key, breach);
      if (isRefusal(outcome) || own.size >= MOST_BREACHES) open.delete(each);
    }
    areas.push(ground.area);
  }
  const breaches = [...found.values()].flatMap((own) => [...own.values()].sort(byRank).slice(0, MOST_BREACHES));
  return { breaches: breaches.sort(byRank), unchecked, area: areas.flat() };
}
