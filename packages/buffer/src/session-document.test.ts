import { expect, it } from 'vitest';
import * as Y from 'yjs';
import { SessionDocument } from './session-document.ts';

const entry = (id) => ({ type: 'undo', id, author: 'ann', time: 0, edit: 'x' });

it('shows what an update would add without applying it, and refuses one that skips ahead', () => {
  const client = new SessionDocument();
  const server = new SessionDocument();
  const first = client.append(entry('a'));
  const second = client.append(entry('b'));
  expect(server.inspect(second)).toMatchObject({ code: 'out_of_step' });
  expect([server.inspect(first), server.length]).toEqual([{ value: entry('a') }, 0]);
  server.apply(first);
  expect(server.inspect(second)).toEqual({ value: entry('b') });
});

it.each([
  ['deletes', (doc) => doc.getArray('entries').delete(0)],
  ['inserts in front', (doc) => doc.getArray('entries').unshift([entry('b')])],
  ['adds two entries', (doc) => doc.getArray('entries').push([entry('b'), entry('c')])],
  ['nests a shared type', (doc) => doc.getArray('entries').push([new Y.Map()])],
  ['writes to another array', (doc) => doc.getArray('other').push([entry('b')])],
  ['writes to a map', (doc) => doc.getMap('other').set('a', entry('b'))],
])('refuses an update that %s', (_, change) => {
  const server = new SessionDocument();
  const doc = new Y.Doc();
  Y.applyUpdate(doc, server.append(entry('a')));
  const before = Y.encodeStateVector(doc);
  change(doc);
  expect(server.inspect(Y.encodeStateAsUpdate(doc, before))).toMatchObject({ code: 'malformed' });
});

it('refuses bytes that are no update', () => {
  expect(new SessionDocument().inspect(Uint8Array.of(9, 200, 3))).toMatchObject({ code: 'malformed' });
});
