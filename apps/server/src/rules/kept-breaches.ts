import type { GeometryFormat } from '@metes/api/features';
import type { Finding } from '@metes/api/rules';
import { type Geometry, parseWkt } from '@metes/geometry';
import type { Access } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { Binding } from '@metes/rules/binding';
import type { Breach } from '@metes/rules/breach';
import { findAgain } from '@metes/rules/check';
import { isShaped } from '@metes/rules/ground';
import { sql } from 'kysely';
import type { Db, Tx } from '../db/database.ts';
import { loadLayers, type StoredLayer } from '../store/stored-layer.ts';
import { writeGeometry } from '../store/wire.ts';
import { toFinding } from './findings.ts';
import { breathing, RuleBook, rulesOf } from './rule-book.ts';

/* The breaches that stay with a commit: those of other programs, and those that an admin has excepted. */

const MOST_LISTED = 200;

/** Geometries have to be WKT. With `listed`, each is listed until it is mended. */
export async function keepBreaches(
  tx: Tx,
  commitId: string,
  layers: readonly StoredLayer[],
  findings: readonly Finding[],
  listed: boolean,
): Promise<void> {
  if (findings.length === 0) return;
  const rows = findings.map((finding) => ({ key: layers.find(({ id }) => id === finding.layer)?.key, finding }));
  await sql`insert into metes.breaches (commit_id, layer_key, finding, listed)
    select ${commitId}::bigint, key, finding, ${listed}::boolean
    from jsonb_to_recordset(${JSON.stringify(rows)}) as r(key integer, finding jsonb)`.execute(tx);
}

export async function readKeptBreaches(db: Db, commitId: string): Promise<Finding[]> {
  const { rows } = await sql<{ finding: Finding }>`
    select finding from metes.breaches where commit_id = ${commitId} order by id`.execute(db);
  return rows.map(({ finding }) => finding);
}

interface ListedRow {
  readonly id: string;
  readonly commit: number;
  readonly finding: Finding;
}

export interface Listing {
  readonly findings: (Finding & { commit: number })[];
  /** The rows of those that are mended, or whose rule is gone. */
  readonly mended: readonly string[];
}

/** The listed breaches as they are now. One that cannot be looked for again stays as it was found. */
export async function listBreaches(tx: Tx, access: Access, format: GeometryFormat): Promise<Listing> {
  const layers = await loadLayers(tx, access);
  const { rows } = await sql<ListedRow>`
    select b.id, k.commit, b.finding from metes.breaches b join metes.commits k on k.id = b.commit_id
    where b.listed and b.layer_key = any(${layers.map(({ key }) => key)}) order by b.id desc limit ${MOST_LISTED}
  `.execute(tx);
  const findings = new Map<string, Finding & { commit: number }>();
  const mended: string[] = [];
  const book = await RuleBook.open(tx, layers, rows.length > 0 ? rulesOf(layers) : []);
  const { reader, ground } = book.newGround();
  const breathe = breathing();
  for (const { id, commit, finding } of rows) {
    const own = book.rules.find(({ layer, rule }) => layer.id === finding.layer && rule.id === finding.rule);
    const shape = typeof finding.geometry === 'string' ? (parseWkt(finding.geometry) as Geometry) : null;
    const lookAgain = async (binding: Binding, known: Geometry): Promise<Breach[]> => {
      await reader.load([{ layer: finding.layer, ids: finding.ids }]);
      const features = finding.ids.map((each) => reader.feature({ layer: finding.layer, id: each })).filter(isShaped);
      return findAgain(binding, ground, [{ ...finding, shape: known }], features, breathe);
    };
    const found = own && shape && (await book.attempt(own, (binding) => lookAgain(binding, shape)));
    const present = isRefusal(found) ? undefined : found?.map((breach) => toFinding(breach, layers, format));
    const standing = present ?? (own ? [{ ...finding, geometry: writeGeometry(shape, format) }] : []);
    if (standing.length === 0) mended.push(id);
    for (const each of standing) if (!findings.has(each.key)) findings.set(each.key, { ...each, commit });
  }
  return { findings: [...findings.values()], mended };
}

export async function unlistBreaches(db: Db, ids: readonly string[]): Promise<void> {
  if (ids.length > 0) await sql`update metes.breaches set listed = false where id = any(${ids}::bigint[])`.execute(db);
}
