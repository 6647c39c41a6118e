import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { readLimits } from '../limits.ts';
import { startServer } from '../server.ts';
import { StartupError } from '../startup-error.ts';
import { type Command, chooseDatabase, DATABASE_FLAGS, DATABASE_HELP } from './command.ts';

const SHUTDOWN_GRACE_MS = 15_000;

function readPort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new StartupError(`The port must be a number up to 65535, not "${text}".`);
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
    host: flags.host || env.HOST || '127.0.0.1',
    database,
    redisUrl: flags['redis-url'] || env.REDIS_URL || undefined,
    demo: !flags['no-demo'] && (flags.demo || 'dataDir' in database),
    trustProxy: flags['trust-proxy'] ?? env.METES_TRUST_PROXY === 'true',
    adminPassword: env.METES_ADMIN_PASSWORD || undefined,
    logLevel: env.METES_LOG_LEVEL || undefined,
    limits: readLimits(env),
    onFirstStart: showPassword,
  };
  if ('dataDir' in options.database) {
    console.log(`Opening the embedded database in ${resolve(options.database.dataDir)} (the first time takes longer)…`);
  }
  const server = await startServer(options);
  // A terminal's Ctrl+C arrives twice when a package manager passes it on.
  const stopping = new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop));
  console.log(`Metes is running at ${server.url}\nOpen it in a browser and sign in as admin. Ctrl+C stops it.`);
  await stopping;
  setTimeout(() => process.exit(1), SHUTDOWN_GRACE_MS).unref();
  await server.close();
}

export const serve: Command = {
  summary: 'Run the server',
  help: `Usage: metes serve [options]

  --port NUMBER       PORT               Default: 4600
  --host ADDRESS      HOST               Default: 127.0.0.1
${DATABASE_HELP}
  --redis-url URL     REDIS_URL          For several server processes on one PostgreSQL database
  --trust-proxy       METES_TRUST_PROXY  Believe the X-Forwarded headers of one proxy in front
  --demo                                 Give a new PostgreSQL database the demo projects too
  --no-demo                              Leave a new embedded database without the demo projects

The first start creates the user admin, with METES_ADMIN_PASSWORD or a random password that it prints.`,
  run,
};
