import type { DatabaseOptions } from '../db/database.ts';

export interface Command {
  readonly summary: string;
  readonly help: string;
  run(args: string[]): Promise<void>;
}

/** For `parseArgs`, in every command that opens the database. */
export const DATABASE_FLAGS = { 'database-url': { type: 'string' }, 'data-dir': { type: 'string' } } as const;

export const DATABASE_HELP = `  --database-url URL  DATABASE_URL       A PostgreSQL server with PostGIS (default: the embedded database)
  --data-dir FOLDER   METES_DATA_DIR     Where the embedded database lives (default: ./metes-data)`;

export function chooseDatabase(flags: { 'database-url'?: string; 'data-dir'?: string }): DatabaseOptions {
  const url = flags['database-url'] ?? process.env.DATABASE_URL;
  return url ? { url } : { dataDir: flags['data-dir'] || process.env.METES_DATA_DIR || './metes-data' };
}
