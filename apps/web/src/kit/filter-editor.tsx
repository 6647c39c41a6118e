import {
  checkFilter,
  type Field,
  type Filter,
  type FilterOperator,
  fieldsWithKey,
  type Layer,
  operatorsFor,
  readTyped,
  shownProperty,
  type Value,
} from '@metes/model';
import { isRefusal, refuse } from '@metes/refusals';
import type { VNode } from 'preact';
import { Button, IconButton } from '../ui/button.tsx';
import { Select } from '../ui/inputs.tsx';
import { Note } from '../ui/states.tsx';
import { ValueInput } from './value-input.tsx';

const OPERATORS: Record<FilterOperator, string> = {
  equals: 'is',
  notEquals: 'is not',
  less: '<',
  lessOrEqual: '≤',
  greater: '>',
  greaterOrEqual: '≥',
  contains: 'contains',
  startsWith: 'starts with',
  endsWith: 'ends with',
  in: 'is one of (a; b)',
  isNull: 'is empty',
  isNotNull: 'is not empty',
};

const JOINS = [
  { value: 'and', label: 'All conditions' },
  { value: 'or', label: 'Any condition' },
] as const;

interface Row {
  readonly field: string;
  readonly op: FilterOperator;
  readonly text: string;
}

export interface FilterDraft {
  readonly join: 'and' | 'or';
  readonly rows: readonly Row[];
}

function blankRow(layer: Layer): Row[] {
  return (layer.fields.length > 0 ? layer.fields : fieldsWithKey(layer))
    .slice(0, 1)
    .map(({ name }) => ({ field: name, op: 'equals', text: '' }));
}

export function blankFilter(layer: Layer): FilterDraft {
  return { join: 'and', rows: blankRow(layer) };
}

/** Null for a filter that is more than one list of conditions, as a script may set. */
export function draftOf(layer: Layer, filter: Filter | undefined): FilterDraft | null {
  if (!filter) return blankFilter(layer);
  const parts = 'and' in filter ? filter.and : 'or' in filter ? filter.or : [filter];
  const rows = parts.flatMap((part): Row[] => {
    if (!('field' in part)) return [];
    const values = part.op === 'in' ? (part.value as Value[]) : [part.value ?? null];
    const text = values.map((value) => shownProperty(layer, part.field, value)).join('; ');
    const op =
      text === '' && part.op === 'equals' ? 'isNull' : text === '' && part.op === 'notEquals' ? 'isNotNull' : part.op;
    return [{ field: part.field, op, text }];
  });
  return rows.length === parts.length ? { join: 'or' in filter ? 'or' : 'and', rows } : null;
}

const takesValue = (op: FilterOperator): boolean => op !== 'isNull' && op !== 'isNotNull';

/** The field as an input for this test: free of its rules, and plain text where a part or a list is typed. */
function probeOf({ name, type, values }: Field, op: FilterOperator): Field {
  const isText = ['contains', 'startsWith', 'endsWith', 'in'].includes(op);
  return isText ? { name, type: 'text' } : { name, type, values };
}

/** Rows without a value are left out. Null if no row is left. */
export function readFilter(layer: Layer, { join, rows }: FilterDraft): { filter: Filter | null; problem?: string } {
  const conditions: Filter[] = [];
  for (const { field: name, op, text } of rows) {
    const field = fieldsWithKey(layer).find((each) => each.name === name);
    if (takesValue(op) && text === '') continue;
    if (!field) return { filter: null, problem: refuse('invalid_filter.field', { field: name }).reason };
    const texts =
      op === 'in'
        ? text
            .split(';')
            .map((each) => each.trim())
            .filter(Boolean)
        : takesValue(op)
          ? [text]
          : [];
    const results = texts.map((each) => readTyped(probeOf(field, op === 'in' ? 'equals' : op), each));
    const values = results.flatMap((result) => (isRefusal(result) ? [] : [result.value]));
    if (values.length < texts.length) return { filter: null, problem: results.find(isRefusal)?.reason };
    const condition = checkFilter({ field: name, op, value: op === 'in' ? values : values[0] }, [field]);
    if (isRefusal(condition)) return { filter: null, problem: condition.reason };
    conditions.push(condition);
  }
  return { filter: conditions.length === 0 ? null : join === 'and' ? { and: conditions } : { or: conditions } };
}

export function FilterEditor({
  layer,
  draft,
  onDraft,
}: {
  layer: Layer;
  draft: FilterDraft;
  onDraft(draft: FilterDraft): void;
}): VNode {
  const setRows = (rows: readonly Row[]): void => onDraft({ ...draft, rows });
  const fields = fieldsWithKey(layer);
  const names = fields.map(({ name }) => name);
  return (
    <div class="stack">
      {draft.rows.map((row, at) => {
        const field = fields.find(({ name }) => name === row.field) ?? { name: row.field, type: 'text' };
        const change = (part: Partial<Row>): void => setRows(draft.rows.with(at, { ...row, ...part }));
        const operators = operatorsFor(field).map((value) => ({ value, label: OPERATORS[value] }));
        return (
          <div key={at} class="condition">
            <Select
              aria-label="Field"
              value={field.name}
              choices={[...new Set([...names, field.name])]}
              onValue={(name) => change({ field: name, op: 'equals', text: '' })}
            />
            <Select aria-label="Test" value={row.op} choices={operators} onValue={(op) => change({ op })} />
            <ValueInput
              aria-label="Value"
              field={probeOf(field, row.op)}
              disabled={!takesValue(row.op)}
              text={row.text}
              initial=""
              onText={(text) => change({ text })}
            />
            <IconButton
              icon="x"
              label="Remove the condition"
              small
              onClick={() => setRows(draft.rows.toSpliced(at, 1))}
            />
          </div>
        );
      })}
      <div class="row">
        <Button
          kind="quiet"
          icon="plus"
          disabled={names.length === 0}
          onClick={() => setRows([...draft.rows, ...blankRow(layer)])}
        >
          Add condition
        </Button>
        <span class="grow" />
        {draft.rows.length > 1 && (
          <Select
            aria-label="Match"
            value={draft.join}
            choices={JOINS}
            onValue={(join) => onDraft({ ...draft, join })}
          />
        )}
      </div>
      <Note>{readFilter(layer, draft).problem}</Note>
    </div>
  );
}
