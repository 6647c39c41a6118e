import type { Field } from '@metes/model';

export type ColumnRules = Pick<
  Field,
  'required' | 'unique' | 'default' | 'generatedDefault' | 'length' | 'values' | 'references' | 'readOnly'
>;

export interface Column {
  readonly name: string;
  /** As SQL spells it. It is put into statements as it is, so it never comes from a request. */
  readonly type: string;
  /** Its `attnum`, by which a new name is followed. */
  readonly number?: number;
  /** The database computes it, so it cannot be written. */
  readonly generated?: boolean;
  /** What its field took from the table, if Metes did not make the column. */
  readonly rules?: ColumnRules;
}

/** Where a layer's data is. All SQL on a layer is built from this, and assumes nothing else about the table. */
export interface TableMapping {
  readonly schema: string;
  readonly table: string;
  readonly oid?: number;
  /** Metes did not make the table, and neither alters nor drops it. */
  readonly attached?: true;
  readonly missing?: true;
  readonly readOnlyReason?: string;
  /** `next` is an SQL expression that gives a new key each time, if the table has one. A made-up key is no column. */
  readonly key: Column & { readonly next: string | null; readonly madeUp?: 'place' | 'count' };
  /** The key that the history speaks of, while the table has none. */
  readonly formerKey?: Column;
  readonly geometry: (Omit<Column, 'type'> & { readonly srid: number; readonly geography?: boolean }) | null;
  /** By field name. Those that are no field are only kept in the history, so that a deleted row comes back whole. */
  readonly columns: Readonly<Record<string, Column>>;
}
