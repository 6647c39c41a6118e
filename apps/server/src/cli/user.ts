import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { passwordSchema, usernameSchema } from '@metes/api/auth';
import type { ZodType } from 'zod';
import { listAccounts, requireUser, setPassword, setStanding } from '../access/accounts.ts';
import { hashPassword, randomPassword } from '../access/passwords.ts';
import { createUser } from '../access/users.ts';
import { StartupError } from '../base/startup-error.ts';
import type { Tx } from '../db/database.ts';
import { migrate } from '../db/migrate.ts';
import { inTransaction } from '../db/transaction.ts';
import type { Command } from './command.ts';
import { chooseExistingDatabase, DATABASE_FLAGS, DATABASE_HELP, withDatabase } from './database.ts';

const HELP = `Usage: metes user ACTION [NAME] [options]

  list                     List all users
  add NAME [--admin]       Add a user
  password NAME            Set a new password, and sign the user out everywhere
  promote NAME             Make the user a site admin; demote takes that back
  disable NAME             Keep the user out; enable takes that back

  --password-stdin                       Read the password from standard input, instead of printing a random one
${DATABASE_HELP}

An embedded database takes one process at a time, so stop its server first.`;

const STANDINGS = new Map([
  ['promote', { admin: true }],
  ['demote', { admin: false }],
  ['disable', { disabled: true }],
  ['enable', { disabled: false }],
]);

function checked(schema: ZodType<string>, value: string): string {
  const { error } = schema.safeParse(value);
  if (error) throw new StartupError(`${error.issues[0].message}.`);
  return value;
}

/** Returns what to print. */
async function act(tx: Tx, action: string, name: string, admin?: boolean, given?: string): Promise<string> {
  const accounts = await listAccounts(tx);
  if (accounts.length === 0) throw new StartupError('This database has no users yet. Run "metes serve" on it first.');
  const standing = STANDINGS.get(action);
  if (action === 'list' || standing) {
    const shown = standing ? [await setStanding(tx, await requireUser(tx, name), standing)] : accounts;
    return shown
      .map((each) => [each.username, each.admin && 'admin', each.disabled && 'disabled'].filter(Boolean).join('\t'))
      .join('\n');
  }
  const password = checked(passwordSchema, given ?? randomPassword());
  const passwordHash = await hashPassword(password);
  if (action === 'add') await createUser(tx, { username: checked(usernameSchema, name), passwordHash, admin });
  else await setPassword(tx, await requireUser(tx, name), passwordHash);
  return `${action === 'add' ? 'Added' : 'Set the password of'} ${name}.${given === undefined ? `\nPassword: ${password}` : ''}`;
}

async function run(args: string[]): Promise<void> {
  const { values: flags, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...DATABASE_FLAGS, admin: { type: 'boolean' }, 'password-stdin': { type: 'boolean' } },
  });
  const [action, name] = positionals;
  const takesName = action === 'add' || action === 'password' || STANDINGS.has(action);
  if (takesName ? positionals.length !== 2 : positionals.join() !== 'list') throw new StartupError(HELP);
  const options = chooseExistingDatabase(flags);
  const given = flags['password-stdin'] ? (await text(process.stdin)).replace(/\r?\n$/, '') : undefined;
  await withDatabase(options, async (db) => {
    await migrate(db);
    console.log(await inTransaction(db, (tx) => act(tx, action, name, flags.admin, given)));
  });
}

export const user: Command = { summary: 'List, add and change users', help: HELP, run };
