import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, readdir, realpath, rm, symlink, unlink } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { StartupError } from '../base/startup-error.ts';

type Unlock = () => Promise<void>;

/**
 * Keeps other processes out of a data folder. The lock is a listening socket, because the system closes that however
 * its process dies, and because it is seen from other containers, where a process id means nothing.
 */
export async function lockFolder(folder: string): Promise<Unlock> {
  for (let attempt = 0; attempt < 4; attempt++) {
    const unlock = await (process.platform === 'win32' ? claimPipe(folder) : claimSocket(folder));
    if (unlock) return unlock;
    // Two that start at the same moment both step back; the jitter lets one of them through.
    await setTimeout(Math.random() * 150);
  }
  throw new StartupError(`Another Metes is using the data folder ${folder}. Stop it, or choose another --data-dir.`);
}

async function claimPipe(folder: string): Promise<Unlock | undefined> {
  const name = createHash('sha256')
    .update(await realpath(folder))
    .digest('hex');
  const server = await listen(`\\\\.\\pipe\\metes-${name}`).catch(() => undefined);
  return server && (async (): Promise<void> => void server.close());
}

/** Announces itself first and looks for others second, so that two claimants cannot both miss each other. */
async function claimSocket(folder: string): Promise<Unlock | undefined> {
  const locks = join(await realpath(folder), 'locks');
  await mkdir(locks, { recursive: true });
  const mine = randomBytes(6).toString('hex');
  // A socket's path holds only about 100 bytes.
  const shortcut = join(tmpdir(), `metes-${mine}`);
  await symlink(locks, shortcut);
  try {
    const server = await listen(join(shortcut, mine));
    const unlock = async (): Promise<void> => {
      server.close();
      await rm(join(locks, mine), { force: true });
    };
    for (const other of await readdir(locks)) {
      if (other === mine) continue;
      if (await isAlive(join(shortcut, other))) return void (await unlock());
      await rm(join(locks, other), { force: true });
    }
    return unlock;
  } finally {
    await unlink(shortcut);
  }
}

async function listen(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).listen(path);
  await once(server.unref(), 'listening');
  return server;
}

async function isAlive(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '');
  } finally {
    socket.destroy();
  }
}
