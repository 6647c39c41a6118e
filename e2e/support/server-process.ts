import { spawn } from 'node:child_process';
import { once } from 'node:events';

export const ADMIN_PASSWORD = 'correct horse battery';

export interface ServerProcess {
  readonly url: string;
  /** All that it has printed. */
  output(): string;
  readonly pid: number;
  /** Gives its exit code. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Runs `metes serve` from a build, on any free port unless `args` names one. */
export async function launchServer(
  cli: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv = {},
): Promise<ServerProcess> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(METES_.*|DATABASE_URL|REDIS_URL|HOST)$/.test(name),
  );
  const child = spawn(process.execPath, [cli, 'serve', ...args], {
    env: { ...Object.fromEntries(inherited), PORT: '0', METES_ADMIN_PASSWORD: ADMIN_PASSWORD, ...env },
  });
  const closed = once(child, 'close');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    const hear = (chunk: Buffer): void => {
      output += chunk;
      const address = /running at (\S+)\n/.exec(output)?.[1];
      if (address) resolve(address);
    };
    child.stdout.on('data', hear);
    child.stderr.on('data', hear);
    closed.then(([code]) => reject(new Error(`The server ended with status ${code}:\n${output}`)), reject);
  });
  return {
    url,
    output: () => output,
    pid: child.pid as number,
    async stop(signal = 'SIGTERM'): Promise<number | null> {
      child.kill(signal);
      return (await closed)[0];
    },
  };
}
