/*
 * A backup is gzipped JSON, one value per line: a header, then each table's description followed by its rows as lists
 * of text, then an end. It holds nothing that depends on the version of PostgreSQL.
 */

export const FORMAT = 'metes-backup';
export const FORMAT_VERSION = 1;

export interface Header {
  readonly format: typeof FORMAT;
  readonly version: number;
  /** Its tables are as these left them. Restoring applies them, loads the rows, and then applies any newer ones. */
  readonly migrations: readonly string[];
  readonly schemas: readonly string[];
}

export interface TableHead {
  /** Quoted, with its schema. */
  readonly table: string;
  /** Quoted. */
  readonly columns: readonly string[];
  readonly types: readonly string[];
  /** Absent for a table that the migrations or PostGIS make. */
  readonly create?: string;
  /** Rows that are there already are kept. */
  readonly shared?: true;
}

export interface End {
  /** Statements that make constraints and indexes, and set sequences. */
  readonly finish: readonly string[];
  readonly rowCount: number;
}

export type Row = readonly (string | null)[];
export type Line = Header | TableHead | Row | End;
