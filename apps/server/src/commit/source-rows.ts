import { type Access, type FeatureRef, featureKey, groupBy, isSpecialValue, propertyOf } from '@metes/model';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { type Texts, writeKey } from '../store/column-text.ts';
import { readDeleted } from '../store/deltas.ts';
import { selectRows } from '../store/rows.ts';
import { byLayer, holdLayers, type StoredLayer } from '../store/stored-layer.ts';
import { hasKeyIn, tableOf } from '../store/table-sql.ts';
import type { Step, Target } from './targets.ts';

/*
 * A field's value does not say all that its column holds: 1.50 reads as 1.5, a long number in JSON as a string, and a
 * picture not at all. So a piece, a copy or a merged feature takes what it shares with its source from that one's row.
 */

interface Taker {
  readonly target: Target;
  readonly step: Step;
  readonly refs: readonly FeatureRef[];
}

/** An update names itself if it writes back a value that would be refused as new. */
function namedSources({ layer, isNew }: Target, { change }: Step): FeatureRef[] {
  if (change.op === 'delete' || change.sources) return [];
  if (change.op === 'insert' && change.original) return [change.original];
  const { properties = {}, parents = [] } = change;
  const isOwn = !isNew && layer.fields.some((field) => isSpecialValue(field, propertyOf(properties, field.name)));
  return [...(isOwn ? [change.id] : []), ...parents].map((id) => ({ layer: layer.id, id }));
}

/** A source that is new in this batch stands for its own sources. */
function findTakers(targets: readonly Target[]): Taker[] {
  const takers = targets.flatMap((target) =>
    target.steps.flatMap((step) => {
      const refs = namedSources(target, step);
      return refs.length > 0 ? { target, step, refs } : [];
    }),
  );
  const added = new Map(
    takers
      .filter(({ step }) => step.change.op === 'insert')
      .map(({ step, refs }) => [featureKey(step.change.layer, step.change.id), refs]),
  );
  return takers.map((taker) => {
    const reached = new Set(taker.refs);
    for (const ref of reached)
      for (const earlier of added.get(featureKey(ref.layer, ref.id)) ?? []) reached.add(earlier);
    return { ...taker, refs: [...reached].filter(({ layer, id }) => !added.has(featureKey(layer, id))) };
  });
}

/** Every column, by `featureKey`. A feature that was cut and saved before it was pasted is found in the history. */
async function readSources(tx: Tx, layer: StoredLayer, refs: readonly FeatureRef[]): Promise<[string, Texts][]> {
  const keys = [...new Set(refs.flatMap(({ id }) => writeKey(layer, id) ?? []))];
  const fields = Object.keys(layer.mapping.columns).map((name) => ({ name, type: 'text' as const }));
  const rows = await selectRows(tx, layer, sql`where ${hasKeyIn(layer, keys)}`, { fields, geometry: false });
  const found = new Set(rows.map(({ key }) => key));
  const deleted = await readDeleted(
    tx,
    layer,
    keys.filter((key) => !found.has(key)),
  );
  return [...rows, ...deleted.values()].map(({ key, texts }) => [featureKey(layer.id, key), texts]);
}

/** The columns that no edit can write, but for those that the database computes, numbers or keeps unique. */
async function carriedColumns(tx: Tx, layer: StoredLayer): Promise<string[]> {
  const writable = new Set(layer.fields.filter(({ readOnly }) => !readOnly).map(({ name }) => name));
  const others = Object.entries(layer.mapping.columns).filter(([name]) => !writable.has(name));
  if (others.length === 0) return [];
  const { rows } = await sql<{ name: string }>`
    select attname as name from pg_attribute
    where attrelid = ${tableOf(layer).compile(tx).sql}::regclass and attgenerated = '' and attidentity = ''
      and not exists (select from pg_index where indrelid = attrelid and (indisunique or indisexclusion) and attnum = any(indkey))
  `.execute(tx);
  return others.filter(([, column]) => rows.some(({ name }) => name === column.name)).map(([name]) => name);
}

/** Gives each step that has sources their rows. */
export async function addSourceRows(tx: Tx, access: Access, targets: readonly Target[]): Promise<void> {
  const takers = findTakers(targets);
  if (takers.length === 0) return;
  const wanted = groupBy(
    takers.flatMap(({ refs }) => refs),
    ({ layer }) => layer,
  );
  const rows = new Map<string, Texts>();
  for (const layer of await holdLayers(tx, access, [...wanted.keys()])) {
    if (layer.mapping.missing) continue;
    for (const [key, texts] of await readSources(tx, layer, wanted.get(layer.id) ?? [])) rows.set(key, texts);
  }
  const rowOf = ({ layer, id }: FeatureRef): Texts | undefined => rows.get(featureKey(layer, id));
  for (const [layer, own] of byLayer(takers.map((taker) => ({ ...taker, layer: taker.target.layer })))) {
    const columns = own.some(({ target }) => target.isNew) ? await carriedColumns(tx, layer) : [];
    for (const { step, refs } of own) {
      const first = step.change.op === 'insert' && refs[0]?.layer === layer.id ? rowOf(refs[0]) : undefined;
      const kept = columns.flatMap((name) => (first && Object.hasOwn(first, name) ? [[name, first[name]]] : []));
      const sources = refs.map(rowOf).filter((row) => row !== undefined);
      step.change = { ...step.change, sources, carried: Object.fromEntries(kept) };
    }
  }
}
