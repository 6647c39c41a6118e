import { createWriteStream } from 'node:fs';
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Limits } from '../../base/limits.ts';
import { problem } from '../../base/problem.ts';

const PREFIX = 'metes-transfer-';

/** A file in a temporary folder of its own, which only this user of the system can read. */
export interface Scratch {
  readonly path: string;
  remove(): Promise<void>;
}

function removeFolder(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 3 });
}

export async function newScratch(): Promise<Scratch> {
  const folder = await mkdtemp(join(tmpdir(), `${PREFIX}${process.pid}-`));
  return { path: join(folder, 'file'), remove: () => removeFolder(folder) };
}

export function assertImportSize(bytes: number, { maxImportBytes }: Limits): void {
  if (bytes > maxImportBytes) throw problem('too_large.file', { limit: maxImportBytes });
}

export async function receiveFile(chunks: AsyncIterable<Uint8Array>, limits: Limits): Promise<Scratch> {
  const scratch = await newScratch();
  async function* counted(): AsyncGenerator<Uint8Array> {
    let bytes = 0;
    for await (const chunk of chunks) {
      bytes += chunk.length;
      assertImportSize(bytes, limits);
      yield chunk;
    }
  }
  try {
    await pipeline(counted, createWriteStream(scratch.path));
    return scratch;
  } catch (error) {
    await scratch.remove();
    throw error;
  }
}

async function isAbandoned(folder: string, pid: number): Promise<boolean> {
  // In a container every start has the same process id.
  if (pid === process.pid) return (await stat(folder)).mtimeMs < Date.now() - process.uptime() * 1000;
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Removes what killed processes left behind, as far as that is this user's. */
export async function sweepScratch(): Promise<void> {
  for (const name of await readdir(tmpdir()).catch(() => [])) {
    const folder = join(tmpdir(), name);
    const pid = Number.parseInt(name.slice(PREFIX.length), 10);
    if (!name.startsWith(PREFIX) || !(pid > 0)) continue;
    if (await isAbandoned(folder, pid).catch(() => false)) await removeFolder(folder).catch(() => {});
  }
}
