import { equalValues, type Field } from '@metes/model';
import { isRefusal, type Refusal, refusalWith, refuse } from '@metes/refusals';
import { Problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { isSqlError, SQL_STATE, type SqlError } from '../db/errors.ts';
import { readValue } from '../store/column-text.ts';
import { stepNaming } from './conflicts.ts';
import { Faults, MAX_LISTED } from './faults.ts';
import { findCulprit, onTrial, refusalOf } from './find-culprit.ts';
import { findDuplicates } from './find-duplicates.ts';
import type { Write } from './merge-target.ts';
import { idOf, subjectOf } from './targets.ts';

/** Bad values, broken constraints, a value too large for its index, and what a trigger raises. */
const BROKEN_RULE = /^(22|23|54000|P0)/;

/** Each further fault costs another trial of the whole batch, so a large batch names fewer. */
const MOST_TRIED_ROWS = 20_000;

interface Blame {
  readonly write: Write;
  readonly field?: Field;
  readonly refusal: Refusal;
}

function blame(write: Write, field: Field | undefined, refusal: Refusal): Blame {
  return { write, field, refusal };
}

function explainConstraint(error: SqlError, writes: readonly Write[]): Blame | undefined {
  const own = writes.filter(
    ({ layer: { mapping } }) => mapping.table === error.table && mapping.schema === error.schema,
  );
  // PostgreSQL gives the key as "(column)=(value)" in every language.
  const [, quoted = '', text = null] = /\((.+?)\)=\((.*)\)/s.exec(error.detail ?? '') ?? [];
  const column = error.column ?? quoted.replace(/^"(.*)"$/s, (_, name: string) => name.replaceAll('""', '"'));
  const layer = own[0]?.layer;
  const field = layer?.fields.find(({ name }) => layer.mapping.columns[name].name === column);
  const wrote = ({ op, texts }: Write, { name }: Field): boolean =>
    Object.hasOwn(texts, name)
      ? equalValues(readValue(field as Field, texts[name]), readValue(field as Field, text))
      : op === 'insert' && text === null;
  const culprit = field && own.findLast((write) => wrote(write, field));
  const value = String(text);
  if (culprit && error.code === SQL_STATE.uniqueViolation) {
    return blame(culprit, field, refuse('not_unique.value', { field: field.name, value }));
  }
  if (culprit && error.code === SQL_STATE.notNullViolation) {
    return blame(culprit, field, refuse('field_rule.required', { field: field.name }));
  }
  if (error.code !== SQL_STATE.foreignKeyViolation && error.code !== SQL_STATE.restrictViolation) return undefined;
  if (culprit) return blame(culprit, field, refuse('broken_reference.missing', { field: field.name, id: value }));
  const deletes = writes.filter(({ op, key }) => op === 'delete' && key === text);
  const deleted = deletes.find((write) => error.message.includes(`"${write.layer.mapping.table}"`)) ?? deletes[0];
  const inUse = refuse('broken_reference.in_use', { id: value, layer: layer?.name ?? String(error.table) });
  return deleted && blame(deleted, undefined, inUse);
}

export function isBrokenRule(error: unknown): error is SqlError {
  return isSqlError(error) && BROKEN_RULE.test(error.code);
}

const CODES: Record<string, 'not_unique' | 'broken_reference' | 'field_rule' | undefined> = {
  [SQL_STATE.uniqueViolation]: 'not_unique',
  [SQL_STATE.foreignKeyViolation]: 'broken_reference',
  [SQL_STATE.restrictViolation]: 'broken_reference',
  [SQL_STATE.notNullViolation]: 'field_rule',
};

/** Without a write to blame, it is a plain refusal. */
async function explainOne(tx: Tx, error: SqlError, writes: readonly Write[]): Promise<Blame | Refusal> {
  const plain = explainConstraint(error, writes);
  if (plain) return plain;
  const code = CODES[error.code] ?? 'constraint';
  // The detail of other errors repeats the whole row.
  const cause =
    `${error.message.replace(/\.$/, '')}. ${(code !== 'constraint' && !error.column && error.detail) || ''}`.trim();
  const culprit = await onTrial(tx, () => findCulprit(tx, error, writes));
  if (!culprit) return refuse(`${code}.database`, { what: 'the change', cause });
  const { write, fields, rule } = culprit;
  const feature = write.isNew ? 'a new feature' : `feature ${write.key}`;
  const place = fields.length > 0 ? `${fields.map(({ name }) => `"${name}"`).join(' and ')} of ${feature}` : feature;
  const field = fields.find(({ name }) => Object.hasOwn(write.texts, name)) ?? fields.at(0);
  const refusal = refuse(`${code}.database`, { what: place, cause });
  return blame(write, field, rule ? refusalWith(refusal, `The rule is ${rule}.`) : refusal);
}

async function listDuplicates(tx: Tx, writes: readonly Write[]): Promise<Blame[]> {
  // A value that its column cannot even hold is a fault of another kind.
  const found = await onTrial(tx, () => findDuplicates(tx, writes)).catch((error) =>
    isBrokenRule(error) ? [] : Promise.reject(error),
  );
  return found.map(({ write, field }) =>
    blame(write, field, refuse('not_unique.value', { field: field.name, value: String(write.texts[field.name]) })),
  );
}

/** PostgreSQL stops at the first fault, so the batch is tried without each culprit until it fails in another way or not at all. */
async function listByTrial(tx: Tx, error: SqlError, first: Blame, writes: readonly Write[]): Promise<Blame[]> {
  const found = [first];
  let rest = writes.filter((write) => write !== first.write);
  while (rest.length > 0 && found.length < Math.min(MAX_LISTED, MOST_TRIED_ROWS / writes.length)) {
    const next = await refusalOf(tx, rest);
    const blamed = next?.code === error.code ? await explainOne(tx, next, rest) : undefined;
    if (!blamed || isRefusal(blamed)) break;
    found.push(blamed);
    rest = rest.filter((write) => write !== blamed.write);
  }
  return found;
}

/** Throws the database's refusal of `writes`, with each edit and field that is at fault in that way. `tx` must be usable again. */
export async function explainRefusal(tx: Tx, error: SqlError, writes: readonly Write[]): Promise<never> {
  const first = await explainOne(tx, error, writes);
  if (isRefusal(first)) throw new Problem(first);
  const isPlainDuplicate = error.code === SQL_STATE.uniqueViolation && first.field?.unique;
  const duplicates = isPlainDuplicate ? await listDuplicates(tx, writes) : [];
  const faults = new Faults();
  for (const { write, field, refusal } of duplicates.length > 0
    ? duplicates
    : await listByTrial(tx, error, first, writes)) {
    const step = stepNaming(write, field?.name ?? null);
    // A feature that only follows a merge has no edit of its own.
    const subject =
      step.change.layer === write.layer.id
        ? subjectOf(write.layer, step)
        : { edit: step.edit, layer: write.layer.id, id: idOf(write) };
    faults.add({ ...subject, field: field?.name }, refusal);
  }
  faults.assertNone();
  throw error;
}
