import { existsSync } from 'node:fs';
import { StartupError } from '../base/startup-error.ts';
import { type DatabaseOptions, type Db, openDatabase } from '../db/database.ts';
import { postgresFolder } from '../db/embedded.ts';
import { TEXT } from './command.ts';

/** For `parseArgs`, in every command that opens the database. */
export const DATABASE_FLAGS = { 'database-url': TEXT, 'data-dir': TEXT } as const;

export const DATABASE_HELP = `  --database-url URL  DATABASE_URL       A PostgreSQL server with PostGIS (default: the embedded database)
  --data-dir FOLDER   METES_DATA_DIR     Where the embedded database lives (default: ./metes-data)`;

type Flags = { [Name in keyof typeof DATABASE_FLAGS]?: string };

export function chooseDatabase(flags: Flags): DatabaseOptions {
  const url = flags['database-url'] ?? process.env.DATABASE_URL;
  return url ? { url } : { dataDir: flags['data-dir'] || process.env.METES_DATA_DIR || './metes-data' };
}

/** For the commands that must not start a new embedded database in a mistyped folder. */
export function chooseExistingDatabase(flags: Flags, options = '--data-dir or --database-url'): DatabaseOptions {
  const chosen = chooseDatabase(flags);
  if ('url' in chosen || existsSync(postgresFolder(chosen.dataDir))) return chosen;
  throw new StartupError(`There is no embedded database in ${chosen.dataDir}. Give ${options}.`);
}

export async function withDatabase<T>(options: DatabaseOptions, work: (db: Db) => Promise<T>): Promise<T> {
  const { db, close } = await openDatabase(options);
  return work(db).finally(close);
}
