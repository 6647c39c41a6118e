import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { migrationsFolder } from '../base/paths.ts';
import type { Db } from './database.ts';

let names: readonly string[] | undefined;

/**
 * The tables that the migrations make in the schema `metes`. Others may be there too: a role named `metes` has that
 * schema first on its search path, so a plain `create table` lands in it.
 */
export function ownTableNames(): readonly string[] {
  names ??= readdirSync(migrationsFolder).flatMap((file) => {
    const text = readFileSync(join(migrationsFolder, file), 'utf8');
    return Array.from(text.matchAll(/^create (?:\w+ )?(?:table|view) metes\.(\w+)/gm), ([, name]) => name);
  });
  return ['migrations', ...names];
}

export async function hasMetesRun(db: Db): Promise<boolean> {
  return (await sql`select where to_regclass('metes.migrations') is not null`.execute(db)).rows.length > 0;
}
