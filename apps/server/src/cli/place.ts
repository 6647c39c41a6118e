import type { ProblemDocument } from '@metes/api/problem';
import type { ZodType } from 'zod';
import { readLimits } from '../base/limits.ts';
import { StartupError } from '../base/startup-error.ts';
import { migrate } from '../db/migrate.ts';
import { useGridsFolder } from '../store/crs/grids.ts';
import { Transfers } from '../transfer/transfers.ts';
import { TEXT } from './command.ts';
import { chooseExistingDatabase, DATABASE_FLAGS, DATABASE_HELP, withDatabase } from './database.ts';

/* `metes import` and `metes export` work through a running server, or on the database itself. */

export const PLACE_FLAGS = { ...DATABASE_FLAGS, url: TEXT, token: TEXT } as const;

export const PLACE_HELP = `  --url URL           METES_URL          A running server; without it, the database is opened directly
  --token TOKEN       METES_TOKEN        An API token for that server
${DATABASE_HELP}

An embedded database takes one process at a time, so give --url while its server runs.`;

type Flags = { [Name in keyof typeof PLACE_FLAGS]?: string };

/** Requests a path of the server, and throws unless it answers with a success. */
export type Remote = (path: string, init?: RequestInit) => Promise<Response>;

export function remoteOf(flags: Flags): Remote | undefined {
  const url = flags.url ?? (flags['database-url'] || flags['data-dir'] ? undefined : process.env.METES_URL);
  if (!url) return undefined;
  const token = flags.token ?? process.env.METES_TOKEN;
  if (!/^https?:\/\/[^@]+$/.test(url))
    throw new StartupError('The address of the server must look like http://localhost:4600.');
  if (!token) throw new StartupError('Give an API token with METES_TOKEN or --token. Your account page makes one.');
  return async (path, init = {}) => {
    const headers = { ...init.headers, authorization: `Bearer ${token}` };
    // To follow a redirect, fetch would keep the whole body in memory.
    const response = await fetch(url.replace(/\/+$/, '') + path, { ...init, headers, redirect: 'error' }).catch(
      (error: Error) => {
        throw new StartupError(`Cannot reach ${url}: ${(error.cause as Error | undefined)?.message || error.message}.`);
      },
    );
    if (response.ok) return response;
    const problem = (await response.json().catch(() => undefined)) as ProblemDocument | undefined;
    throw new StartupError(problem?.detail ?? `${url} answered ${response.status}.`);
  };
}

export async function withTransfers<T>(flags: Flags, work: (transfers: Transfers) => Promise<T>): Promise<T> {
  const options = chooseExistingDatabase(flags, '--url, --data-dir or --database-url');
  const limits = readLimits(process.env);
  useGridsFolder(process.env.METES_GRIDS_DIR || undefined);
  return withDatabase(options, async (db) => {
    await migrate(db);
    const transfers = new Transfers(db, limits, 'dataDir' in options);
    await transfers.sweep();
    return work(transfers).finally(() => transfers.close());
  }).catch((error: Error) => {
    throw /^Another Metes/.test(error.message)
      ? new StartupError(`${error.message} To go through that server, give --url.`)
      : error;
  });
}

/** Ctrl+C cancels the work, which then cleans up after itself. */
export function untilInterrupt(): AbortSignal {
  const controller = new AbortController();
  const cancel = (): void => controller.abort(new StartupError('Cancelled.'));
  process.once('SIGINT', cancel).once('SIGTERM', cancel).once('SIGHUP', cancel);
  return controller.signal;
}

export function checkedOptions<T>(schema: ZodType<T>, options: unknown): T {
  const { data, error } = schema.safeParse(options);
  if (!error) return data;
  const [{ path, message }] = error.issues;
  throw new StartupError(`--${String(path[0]).replace(/[A-Z]/g, '-$&').toLowerCase()}: ${message}.`);
}

/** A file's text reaches the terminal, where control characters would be commands. */
export function printWarnings(warnings: readonly { detail: string }[]): void {
  for (const { detail } of warnings) console.error(`Warning: ${detail.replace(/\p{Cc}/gu, ' ')}`);
}
