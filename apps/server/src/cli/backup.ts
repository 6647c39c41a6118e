import { open, rename, rm } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { restoreBackup } from '../backup/restore-backup.ts';
import { writeBackup } from '../backup/write-backup.ts';
import { StartupError } from '../base/startup-error.ts';
import type { DatabaseOptions } from '../db/database.ts';
import { hasMetesRun } from '../db/own-tables.ts';
import type { Command } from './command.ts';
import { chooseDatabase, chooseExistingDatabase, DATABASE_FLAGS, DATABASE_HELP, withDatabase } from './database.ts';
import { printWarnings } from './place.ts';

function readArguments(
  args: string[],
  help: string,
  choose: typeof chooseDatabase,
): [file: string, database: DatabaseOptions] {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: DATABASE_FLAGS });
  if (positionals.length !== 1) throw new StartupError(help);
  return [positionals[0], choose(values)];
}

function cannotOpen(error: Error): never {
  throw new StartupError(`Cannot open the file: ${error.message}.`);
}

export const backup: Command = {
  summary: 'Write all projects, history, users and unsaved edits to a file',
  help: `Usage: metes backup FILE [options]

${DATABASE_HELP}

Servers may keep running on PostgreSQL. An embedded database takes one process at a time, so stop its server first.`,
  async run(args) {
    const [file, options] = readArguments(args, backup.help, chooseExistingDatabase);
    // It gets its name only once it is whole, so a failure never costs an earlier backup.
    const draft = `${file}.partial`;
    const target = (await open(draft, 'w', 0o600).catch(cannotOpen)).createWriteStream({ flush: true });
    try {
      const lacking = await withDatabase(options, async (db) => {
        if (!(await hasMetesRun(db)))
          throw new StartupError('Metes has never run on this database, so there is nothing to back up.');
        return writeBackup(db, target);
      });
      await rename(draft, file);
      console.log(
        `Wrote ${file}.${lacking.length > 0 ? ` It lacks the rows of the tables that are attached or gone: ${lacking.join(', ')}.` : ''}`,
      );
    } finally {
      target.destroy();
      await rm(draft, { force: true });
    }
  },
};

export const restore: Command = {
  summary: 'Load a backup into a new database',
  help: `Usage: metes restore FILE [options]

${DATABASE_HELP}

The backup may come from either kind of database, so this is also the way from the embedded one to PostgreSQL.`,
  async run(args) {
    const [file, options] = readArguments(args, restore.help, chooseDatabase);
    const source = (await open(file).catch(cannotOpen)).createReadStream();
    const strays = await withDatabase(options, (db) => restoreBackup(db, source));
    printWarnings(
      strays.map((table) => ({ detail: `${table} has its rows, but the backup lacks its keys and defaults.` })),
    );
    console.log(`Restored ${file}. Start "metes serve" on this database, and sign in as before.`);
  },
};
