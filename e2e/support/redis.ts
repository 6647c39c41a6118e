import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Returns a function that kills it. */
export async function startRedis(port: number, ...options: string[]): Promise<() => Promise<unknown>> {
  const redis = spawn('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', '', ...options]);
  const exited = once(redis, 'exit');
  await new Promise((resolve, reject) => {
    redis.stdout.on('data', (text) => /Ready to accept/.test(String(text)) && resolve(null));
    exited.then(() => reject(new Error('Redis did not start.')), reject);
  });
  return () => {
    redis.kill('SIGKILL');
    return exited;
  };
}
