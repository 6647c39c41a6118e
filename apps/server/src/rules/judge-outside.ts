import type { Finding } from '@metes/api/rules';
import { type Refusal, refuse } from '@metes/refusals';
import { sql } from 'kysely';
import { serverAccess } from '../access/roles.ts';
import type { Db, Tx } from '../db/database.ts';
import { unguarded } from '../db/guarded-driver.ts';
import { inTransaction } from '../db/transaction.ts';
import { loadLayers, type StoredLayer } from '../store/stored-layer.ts';
import { toFinding } from './findings.ts';
import { judgeCommit } from './judge-commit.ts';
import { keepBreaches } from './kept-breaches.ts';
import { type LayerRule, rulesOf } from './rule-book.ts';

/** All changes of a commit are held in memory while it is judged. */
const MOST_CHANGES = 100_000;

/** Stands in the list where a breach would, so that nobody takes silence for an all-clear. */
function uncheckedFinding({ layer, rule }: LayerRule, { reason }: Refusal): Finding {
  const key = JSON.stringify([layer.id, rule.id]);
  const about = { key, layer: layer.id, rule: rule.id, severity: rule.severity ?? 'error' };
  return { ...about, ids: [], geometry: null, size: null, amount: '', detail: reason };
}

async function findingsOf(tx: Tx, commitId: string, layers: readonly StoredLayer[]): Promise<Finding[]> {
  const { rows } = await sql<{ key: number; count: number }>`
    select layer_key as key, count(*)::integer from metes.changes where commit_id = ${commitId} group by 1`.execute(tx);
  const crowded = layers.filter(({ key }) => rows.some((row) => row.key === key && row.count > MOST_CHANGES));
  const isTooMuch = ({ layer, rule }: LayerRule): boolean =>
    crowded.some(({ id }) => id === layer.id || id === rule.layer);
  const rules = rulesOf(layers);
  const { breaches, unchecked } = await judgeCommit(
    tx,
    commitId,
    layers,
    rules.filter((each) => !isTooMuch(each)),
  );
  const tooMuch = refuse('rule_unchecked.size', { limit: MOST_CHANGES.toLocaleString('en') });
  return [
    ...breaches.map((breach) => toFinding(breach, layers, 'wkt')),
    ...unchecked.map((each) => uncheckedFinding(each, each.refusal)),
    ...rules.filter(isTooMuch).map((each) => uncheckedFinding(each, tooMuch)),
  ];
}

/** False if there was none left. It waits for a commit that another request or process is judging. */
async function judgeNext(tx: Tx, project: string): Promise<boolean> {
  const layers = await loadLayers(tx, serverAccess(project));
  const isRuled = rulesOf(layers).length > 0;
  const { rows } = await sql<{ id: string }>`
    update metes.commits set unjudged = false where id = any(array(
      select id from metes.commits where project_id = ${project} and unjudged
      order by commit limit ${isRuled ? 1 : null} for no key update
    )) returning id`.execute(tx);
  if (rows.length === 0 || !isRuled) return false;
  await keepBreaches(tx, rows[0].id, layers, await findingsOf(tx, rows[0].id, layers), true);
  return true;
}

/** What other programs write cannot be refused, so it is held against the rules afterwards. */
export async function judgeOutsideCommits(db: Db, project: string): Promise<void> {
  const waiting = sql`select from metes.commits where project_id = ${project} and unjudged limit 1`;
  let isLeft = (await waiting.execute(db)).rows.length > 0;
  while (isLeft) isLeft = await unguarded(() => inTransaction(db, (tx) => judgeNext(tx, project)));
}
