import { equalValues, type Field } from '@metes/model';
import { Problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { isSqlError, SQL_STATE, type SqlError } from '../db/errors.ts';
import { readValue } from '../store/column-text.ts';
import { stepNaming } from './conflicts.ts';
import { findCulprit } from './find-culprit.ts';
import type { Write } from './merge-target.ts';
import { batchProblem } from './request.ts';
import { subjectOf } from './targets.ts';

/** Bad values, broken constraints, a value too large for its index, and what a trigger raises. */
const BROKEN_RULE = /^(22|23|54000|P0)/;

function blame(write: Write, field: Field | undefined, code: string, detail: string): Problem {
  const subject = subjectOf(write.layer, stepNaming(write, field?.name ?? null));
  return batchProblem(422, { ...subject, field: field?.name, code, detail });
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
  if (culprit && error.code === SQL_STATE.uniqueViolation) {
    return blame(culprit, field, 'not_unique', `"${field.name}" must be unique, and another feature has ${text}.`);
  }
  if (culprit && error.code === SQL_STATE.notNullViolation)
    return blame(culprit, field, 'field_rule', `"${field.name}" is required.`);
  if (error.code !== SQL_STATE.foreignKeyViolation && error.code !== SQL_STATE.restrictViolation) return undefined;
  if (culprit)
    return blame(
      culprit,
      field,
      'broken_reference',
      `"${field.name}" refers to feature ${text}, which does not exist.`,
    );
  const deletes = writes.filter(({ op, key }) => op === 'delete' && key === text);
  const deleted = deletes.find((write) => error.message.includes(`"${write.layer.mapping.table}"`)) ?? deletes[0];
  const detail = `Feature ${text} cannot be deleted while a feature of "${layer?.name ?? error.table}" refers to it.`;
  return deleted && blame(deleted, undefined, 'broken_reference', detail);
}

export function isBrokenRule(error: unknown): error is SqlError {
  return isSqlError(error) && BROKEN_RULE.test(error.code);
}

const CODES: Record<string, string | undefined> = {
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
  if (!culprit) return new Problem(422, code, `The database refused the change: ${cause}`);
  const { write, fields, rule } = culprit;
  const feature = write.isNew ? 'a new feature' : `feature ${write.key}`;
  const place = fields.length > 0 ? `${fields.map(({ name }) => `"${name}"`).join(' and ')} of ${feature}` : feature;
  const field = fields.find(({ name }) => Object.hasOwn(write.texts, name)) ?? fields.at(0);
  return blame(write, field, code, `The database refused ${place}: ${cause}${rule ? ` The rule is ${rule}.` : ''}`);
}
