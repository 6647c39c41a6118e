import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import * as encoding from 'lib0/encoding';
import { WebSocket } from 'ws';
import * as Y from 'yjs';
import { stamp } from '../apps/server/src/sessions/stored-session.ts';
import { signIn } from '../apps/server/src/testing/client.ts';
import { freePort } from '../apps/server/src/testing/native-cluster.ts';
import { TestSocket } from '../apps/server/src/testing/socket.ts';
import { ADMIN_PASSWORD } from '../e2e/support/server-process.ts';
import { type EditEntry, SessionDocument } from '../packages/buffer/src/index.ts';
import { createProject, parcelWkts } from './parcel-data.ts';
import { type Benchmark, percentile, type Stage } from './stage.ts';

const EDITORS = 100;
const WARM_UP_SECONDS = 3;
const SECONDS = 12;
const TICKS_PER_SECOND = 100;

interface Editor {
  readonly socket: WebSocket;
  edit(entry: EditEntry): void;
  /** The Yjs update in a message, which has the id of its edit as text. */
  updateIn(message: Buffer): Buffer;
  point(cursor: [number, number]): void;
}

function vertexMove(author: string, id: number): EditEntry {
  const patch = [
    { part: 0, path: 0, splices: [{ at: 1, remove: 1, insert: [[500_000 + Math.random(), 5_500_000] as const] }] },
  ];
  const change = {
    op: 'update',
    layer: 'parcels',
    id,
    version: 1,
    fields: [],
    geometry: { from: { version: 1 }, patch },
  } as const;
  return { ...stamp(author), type: 'edit', label: 'Move vertex', changes: [change] };
}

/** All sockets are read, and the one that joined last is timed. */
async function p95Ms(editors: readonly Editor[], names: readonly string[], cursorsPerSecond: number): Promise<number> {
  const waiting = new Map<string, number>();
  const samples = [] as number[];
  editors[EDITORS - 1].socket.on('message', (message: Buffer) => {
    const now = performance.now();
    const bytes = editors[EDITORS - 1].updateIn(message);
    for (const [mark, sentAt] of waiting) if (bytes.includes(mark) && waiting.delete(mark)) samples.push(now - sentAt);
  });
  const start = performance.now();
  for (let tick = 0; tick < (WARM_UP_SECONDS + SECONDS) * TICKS_PER_SECOND; tick++) {
    await setTimeout(start + (tick * 1000) / TICKS_PER_SECOND - performance.now());
    const at = tick % EDITORS;
    const sentAt = performance.now();
    const entry = vertexMove(names[at], tick + 1);
    editors[at].edit(entry);
    if (at < EDITORS - 1 && tick >= WARM_UP_SECONDS * TICKS_PER_SECOND) waiting.set(entry.id, sentAt);
    for (let nth = 0; nth < cursorsPerSecond; nth++)
      editors[(tick * cursorsPerSecond + nth) % EDITORS].point([tick, nth]);
  }
  for (let patience = 600; waiting.size > 0; patience--) {
    if (patience === 0) throw new Error(`${waiting.size} edits never arrived.`);
    await setTimeout(100);
  }
  for (const { socket } of editors) socket.terminate();
  return percentile(samples, 0.95);
}

async function measureMetes({ admin }: Stage, names: readonly string[], cursorsPerSecond: number): Promise<number> {
  const path = await createProject(admin, 'live', parcelWkts(2000));
  const editors: Editor[] = [];
  for (const session of names) {
    await admin.send('POST', '/api/users', { username: session, password: ADMIN_PASSWORD });
    await admin.put(`${path}/members/${session}`, { role: 'editor' });
    const link = await TestSocket.open(await signIn(admin.url, session, ADMIN_PASSWORD), path);
    link.send({ type: 'sync', session });
    const { generation } = await link.next('state');
    editors.push({
      socket: link.raw.removeAllListeners('message'),
      point: (cursor) => link.send({ type: 'presence', presence: { cursor } }),
      updateIn: (message) => Buffer.from(JSON.parse(String(message)).update ?? '', 'base64'),
      edit(entry): void {
        const update = Buffer.from(new SessionDocument().updateFor(entry)).toString('base64');
        link.send({ type: 'update', session, generation, entry: entry.id, update });
      },
    });
  }
  return p95Ms(editors, names, cursorsPerSecond);
}

function frame(header: readonly number[], body: Uint8Array): Uint8Array {
  return encoding.encode((encoder) => {
    for (const number of header) encoding.writeVarUint(encoder, number);
    encoding.writeVarUint8Array(encoder, body);
  });
}

async function measureReference(names: readonly string[], cursorsPerSecond: number): Promise<number> {
  const port = await freePort();
  const script = join(import.meta.dirname, 'node_modules/y-websocket/bin/server.cjs');
  const server = spawn(process.execPath, [script], { env: { HOST: '127.0.0.1', PORT: String(port) } });
  await once(server.stdout, 'data');
  const SYNC_UPDATE = [0, 2];
  const AWARENESS = [1];
  const editors: Editor[] = [];
  for (const name of names) {
    const socket = new WebSocket(`ws://127.0.0.1:${port}/room`);
    const document = new Y.Doc();
    let clock = 0;
    await once(socket, 'open');
    document.on('update', (update) => socket.send(frame(SYNC_UPDATE, update)));
    const point = (cursor: number[]): void => {
      const state = new TextEncoder().encode(JSON.stringify({ name, cursor }));
      socket.send(frame(AWARENESS, frame([1, document.clientID, ++clock], state)));
    };
    const edit = (entry: EditEntry): void => document.getArray(name).push([entry]);
    editors.push({ socket, point, edit, updateIn: (message) => message });
  }
  return p95Ms(editors, names, cursorsPerSecond).finally(() => server.kill());
}

export const liveBenchmark: Benchmark = async (stage) => {
  const names = Array.from({ length: EDITORS }, (_, at) => `editor${at}`);
  const figures = [];
  for (const rate of [5, 1]) {
    const metes = await measureMetes(stage, names, rate);
    const baseline = await measureReference(names, rate);
    figures.push({
      work: `Edit to a teammate, p95: 100 editors, cursors at ${rate} Hz`,
      unit: 'ms' as const,
      metes,
      baseline,
      target: 2,
    });
  }
  return figures;
};
