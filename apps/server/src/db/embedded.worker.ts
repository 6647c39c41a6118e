import { on } from 'node:events';
import { closeSync, existsSync, fsyncSync, openSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { PGlite } from '@electric-sql/pglite';
import { postgis } from '@electric-sql/pglite-postgis';
import { WAL_SETTINGS } from './checkpoints.ts';
import type { WorkerReply, WorkerSettings } from './embedded-socket.ts';

/** The parts of the Emscripten module that PGlite leaves untyped. */
interface Internals {
  FS: { filesystems: { NODEFS: { stream_ops: { fsync?: (stream: { nfd?: number }) => number } } } };
  _PostgresMainLoopOnce: () => void;
}

/** The exit status by which PGlite signals an ordinary SQL error. */
const SQL_ERROR = 100;
/** The first byte of the wire protocol's Terminate message. */
const TERMINATE = 0x58;

const port = parentPort as MessagePort;
const { folder, syncCounter } = workerData as WorkerSettings;

function reply(message: WorkerReply): void {
  port.postMessage(message);
}

function syncPath(path: string): void {
  const isFolder = statSync(path).isDirectory();
  if (isFolder && process.platform === 'win32') return;
  const descriptor = openSync(path, isFolder ? 'r' : 'r+');
  fsyncSync(descriptor);
  closeSync(descriptor);
}

async function open(): Promise<PGlite> {
  // A first start that was cut short leaves a folder that looks like a database and is not one.
  const unfinished = `${folder}.unfinished`;
  if (existsSync(unfinished)) rmSync(folder, { recursive: true, force: true });
  const isNew = !existsSync(folder);
  if (isNew) writeFileSync(unfinished, '');
  const durable = ['-c', 'fsync=on', '-c', 'wal_sync_method=fsync'];
  const database = await PGlite.create(folder, {
    startParams: [...PGlite.defaultStartParams.filter((parameter) => parameter !== '-F'), ...durable, ...WAL_SETTINGS],
    extensions: {
      postgis,
      // Installed before the engine starts, so that crash recovery syncs too.
      durability: {
        name: 'durability',
        setup: async (_, options) => ({ emscriptenOpts: { ...options, preRun: [...options.preRun, addFsync] } }),
      },
    },
  });
  if (isNew) {
    for (const name of ['.', ...readdirSync(folder, { recursive: true, encoding: 'utf8' })])
      syncPath(join(folder, name));
    rmSync(unfinished);
    syncPath(dirname(folder));
  }
  return database;
}

/** Emscripten's file system accepts fsync and does nothing. */
function addFsync(module: Internals): void {
  module.FS.filesystems.NODEFS.stream_ops.fsync = (stream): number => {
    if (stream.nfd !== undefined) fsyncSync(stream.nfd);
    if (syncCounter) Atomics.add(syncCounter, 0, 1);
    return 0;
  };
}

/**
 * PGlite swallows a C++ exception from GEOS or PROJ and runs on with a corrupt state, committing what is left of the
 * transaction. Ending the thread at that very point is a crash, from which PostgreSQL recovers correctly.
 */
function crashOnForeignException(module: Internals): void {
  const step = module._PostgresMainLoopOnce;
  module._PostgresMainLoopOnce = (): void => {
    try {
      step();
    } catch (error) {
      if ((error as { status?: number } | undefined)?.status === SQL_ERROR) throw error;
      process.exit(1);
    }
  };
}

const database = await open();
crashOnForeignException(database.Module as unknown as Internals);
reply('opened');

for await (const [message] of on(port, 'message') as AsyncIterable<[Uint8Array]>) {
  if (message[0] === TERMINATE) break;
  const chunks: Uint8Array[] = [];
  await database.execProtocolRawStream(message, { onRawData: (bytes) => chunks.push(bytes.slice()) });
  reply(Buffer.concat(chunks));
}
await database.close();
process.exit(0);
