import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { readLimits } from '../base/limits.ts';
import { StartupError } from '../base/startup-error.ts';
import { startServer } from '../http/server.ts';
import type { Command } from './command.ts';
import { chooseDatabase, DATABASE_FLAGS, DATABASE_HELP } from './database.ts';
import { chooseHost } from './host.ts';

const SHUTDOWN_GRACE_MS = 15_000;
const LOG_LEVELS = ['silent', 'fatal', 'error', 'warn', 'info', 'debug', 'trace'];

function readPort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new StartupError(`The port must be a number up to 65535, not "${text}".`);
}

/** Undefined if the variable is not set. A value that means nothing must not pass for the default. */
function readChoice(variable: string, choices: readonly string[]): string | undefined {
  const value = process.env[variable]?.toLowerCase() || undefined;
  if (value === undefined || choices.includes(value)) return value;
  throw new StartupError(`${variable} must be one of ${choices.join(', ')}.`);
}

function showPassword(password: string | undefined): void {
  console.log(
    password === undefined
      ? 'Created the user admin, with the password in METES_ADMIN_PASSWORD.'
      : `Created the user admin. Its password is shown only this once.\n\n  User name: admin\n  Password: ${password}\n`,
  );
}

async function run(args: string[]): Promise<void> {
  const { env } = process;
  const { values: flags } = parseArgs({
    args,
    options: {
      ...DATABASE_FLAGS,
      port: { type: 'string' },
      host: { type: 'string' },
      'redis-url': { type: 'string' },
      demo: { type: 'boolean' },
      'no-demo': { type: 'boolean' },
      'trust-proxy': { type: 'boolean' },
    },
  });
  const database = chooseDatabase(flags);
  const options = {
    port: readPort(flags.port ?? (env.PORT || '4600')),
    host: chooseHost(flags.host, env),
    database,
    redisUrl: flags['redis-url'] || env.REDIS_URL || undefined,
    demo: !flags['no-demo'] && (flags.demo || 'dataDir' in database),
    trustProxy: flags['trust-proxy'] ?? readChoice('METES_TRUST_PROXY', ['true', 'false']) === 'true',
    adminPassword: env.METES_ADMIN_PASSWORD || undefined,
    logLevel: readChoice('METES_LOG_LEVEL', LOG_LEVELS),
    gridsDir: env.METES_GRIDS_DIR || undefined,
    limits: readLimits(env),
    onFirstStart: showPassword,
  };
  if ('dataDir' in options.database) {
    console.log(`Opening the embedded database in ${resolve(options.database.dataDir)} (the first time takes longer)…`);
  }
  const server = await startServer(options);
  // A terminal's Ctrl+C arrives twice when a package manager passes it on.
  const stopping = new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', stop));
  console.log(`Metes is running at ${server.url}\nOpen it in a browser and sign in as admin. Ctrl+C stops it.`);
  await stopping;
  setTimeout(() => process.exit(1), SHUTDOWN_GRACE_MS).unref();
  await server.close();
}

export const serve: Command = {
  summary: 'Run the server',
  help: `Usage: metes serve [options]

  --port NUMBER       PORT               Default: 4600
  --host ADDRESS      METES_HOST, HOST   Default: 127.0.0.1
${DATABASE_HELP}
  --redis-url URL     REDIS_URL          For several server processes on one PostgreSQL database
  --trust-proxy       METES_TRUST_PROXY  Believe the X-Forwarded headers of one proxy in front (true or false)
  --demo                                 Give a new PostgreSQL database the demo projects too
  --no-demo                              Leave a new embedded database without the demo projects
                      METES_GRIDS_DIR    A folder of datum grids, as .gsb or PROJ's .tif files
                      METES_LOG_LEVEL    error, warn, info, debug or trace (default: warn)

The first start creates the user admin, with METES_ADMIN_PASSWORD or a random password that it prints.`,
  run,
};
