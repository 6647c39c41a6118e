import { equalValues, type Field } from '@metes/model';
import { type Refusal, refusalWith, refuse } from '@metes/refusals';
import { type Problem, problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { isSqlError, SQL_STATE, type SqlError } from '../db/errors.ts';
import { readValue } from '../store/column-text.ts';
import { stepNaming } from './conflicts.ts';
import { batchProblem } from './faults.ts';
import { findCulprit } from './find-culprit.ts';
import type { Write } from './merge-target.ts';
import { subjectOf } from './targets.ts';

/** Bad values, broken constraints, a value too large for its index, and what a trigger raises. */
const BROKEN_RULE = /^(22|23|54000|P0)/;

function blame(write: Write, field: Field | undefined, refusal: Refusal): Problem {
  const subject = subjectOf(write.layer, stepNaming(write, field?.name ?? null));
  return batchProblem({ ...subject, field: field?.name }, refusal);
}

function explainConstraint(error: SqlError, writes: readonly Write[]): Problem | undefined {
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

/** The database's refusal of `writes` as a problem that names the edit and the field. `tx` must be usable again. */
export async function explainRefusal(tx: Tx, error: SqlError, writes: readonly Write[]): Promise<Problem> {
  const plain = explainConstraint(error, writes);
  if (plain) return plain;
  const code = CODES[error.code] ?? 'constraint';
  // The detail of other errors repeats the whole row.
  const cause =
    `${error.message.replace(/\.$/, '')}. ${(code !== 'constraint' && !error.column && error.detail) || ''}`.trim();
  const culprit = await findCulprit(tx, error, writes);
  if (!culprit) return problem(`${code}.database`, { what: 'the change', cause });
  const { write, fields, rule } = culprit;
  const feature = write.isNew ? 'a new feature' : `feature ${write.key}`;
  const place = fields.length > 0 ? `${fields.map(({ name }) => `"${name}"`).join(' and ')} of ${feature}` : feature;
  const field = fields.find(({ name }) => Object.hasOwn(write.texts, name)) ?? fields.at(0);
  const refusal = refuse(`${code}.database`, { what: place, cause });
  return blame(write, field, rule ? refusalWith(refusal, `The rule is ${rule}.`) : refusal);
}
