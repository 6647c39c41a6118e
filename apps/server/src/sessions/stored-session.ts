import { randomUUID } from 'node:crypto';
import { Bases, type Entry, editsIn, Fold, layersOf, SessionDocument, summarizePast } from '@metes/buffer';
import type { Access } from '@metes/model';
import { problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { announce } from '../db/events.ts';
import { readFeaturesById } from '../store/read-features.ts';
import { holdLayers, loadLayers, type StoredLayer } from '../store/stored-layer.ts';
import { appendUpdates, closeGeneration, readGenerations, readSessions, type SessionRow } from './store.ts';

export interface FoldedSession {
  readonly project: string;
  readonly row: SessionRow;
  readonly document: SessionDocument;
  readonly fold: Fold;
  readonly bases: Bases;
  readonly layers: readonly StoredLayer[];
}

export function stamp(author: string): Pick<Entry, 'id' | 'author' | 'time'> {
  return { id: randomUUID(), author, time: Date.now() };
}

async function readDocument(db: Db, { id, generation }: SessionRow): Promise<SessionDocument> {
  return new SessionDocument((await readGenerations(db, id, generation, generation))[0]);
}

export async function foldSession(db: Db, access: Access, row: SessionRow): Promise<FoldedSession> {
  return foldDocument(db, access, row, await readDocument(db, row));
}

async function foldDocument(
  db: Db,
  access: Access,
  row: SessionRow,
  document: SessionDocument,
): Promise<FoldedSession> {
  const layers = await loadLayers(db, access);
  const bases = new Bases();
  const entries = document.entries();
  await bases.fill(bases.missing(entries), async (name, ids, version) => {
    const layer = layers.find(({ id }) => id === name);
    return layer && !layer.mapping.missing ? readFeaturesById(db, layer, ids, version) : [];
  });
  return { project: access.project, row, document, layers, bases, fold: new Fold(bases, entries, layers) };
}

async function lockRow(tx: Tx, project: string, owner: string): Promise<SessionRow> {
  const [row] = await readSessions(tx, project, owner, true);
  if (!row) throw problem('not_found.session', { owner });
  return row;
}

/** Clients' updates to it wait until the transaction ends, and so do changes to the fields that its edits name. */
export async function lockSession(tx: Tx, access: Access, owner: string): Promise<FoldedSession> {
  const row = await lockRow(tx, access.project, owner);
  const document = await readDocument(tx, row);
  await holdLayers(tx, access, [...new Set(document.entries().flatMap(editsIn).flatMap(layersOf))]);
  return foldDocument(tx, access, row, document);
}

/** Adds an entry of the server's to a locked session. */
export async function appendEntry(tx: Tx, { row, document, fold }: FoldedSession, entry: Entry): Promise<void> {
  await appendUpdates(tx, row.id, { generation: row.generation, length: document.length }, [document.append(entry)]);
  fold.add(entry);
}

/** Tells of what was added to a locked session, and starts a fresh generation if nothing is left in it. */
export async function settleSession(tx: Tx, { project, row, document, fold }: FoldedSession): Promise<void> {
  if (document.length > 0 && fold.standing.size + fold.setAside.size === 0) await closeGeneration(tx, row.id);
  await announce(tx, { type: 'sessions', project });
}

/** Adds what a late client needs to know of the generations from `since` on. Returns the generation that got it. */
export async function recallPast(tx: Tx, project: string, owner: string, since: number): Promise<number> {
  const row = await lockRow(tx, project, owner);
  const closed = await readGenerations(tx, row.id, since, row.generation - 1);
  if (closed.length === 0) return row.generation;
  const past = summarizePast(
    closed.flatMap((updates) => new SessionDocument(updates).entries()),
    stamp(owner),
  );
  await appendUpdates(tx, row.id, row, [(await readDocument(tx, row)).updateFor(past)]);
  await announce(tx, { type: 'sessions', project });
  return row.generation;
}
