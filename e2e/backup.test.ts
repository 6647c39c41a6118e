import { execFile } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, inject, it, onTestFinished } from 'vitest';
import { Client } from '../apps/server/src/testing/client.ts';
import { Teammate } from '../apps/server/src/testing/teammate.ts';
import { createProjectOn, DATABASES, newDatabaseFlags, ownSite } from './support/site.ts';

const { cli, folder } = inject('stage');
const metes = (...args) => promisify(execFile)(process.execPath, [cli, ...args]);

const LAYERS = [
  {
    id: 'roads',
    geometryType: 'COMPOUNDCURVE ZM',
    fields: [
      { name: 'Straße "A"', type: 'text', unique: true },
      { name: 'cost', type: 'real', default: 1 },
    ],
  },
  {
    id: 'notes',
    geometryType: null,
    fields: [
      { name: 'road', type: 'integer', references: 'roads' },
      { name: 'data', type: 'json' },
    ],
  },
];
const CURVE =
  'COMPOUNDCURVE ZM ((0.1 0.30000000000000004 1 2, 5 0 1 2), CIRCULARSTRING ZM (5 0 1 2, 6 1 3 4, 7 0 5 6))';

it('a backup of the embedded database restores into PostgreSQL with its rows, history, rules, users and unsaved edits', async () => {
  const from = await newDatabaseFlags(DATABASES.at(-1));
  const to = await newDatabaseFlags(DATABASES[0]);
  const source = await ownSite(undefined, from);
  onTestFinished(() => source.stop());
  const { owner, path, commit } = await createProjectOn(source, LAYERS);
  await commit([
    {
      op: 'insert',
      layer: 'roads',
      id: 'new-1',
      geometry: CURVE,
      properties: { 'Straße "A"': "O'Hara\n中山", cost: '0.1234567890123456789012' },
    },
    { op: 'insert', layer: 'notes', properties: { road: 'new-1', data: { a: [null] } } },
  ]);
  await commit([{ op: 'update', layer: 'roads', id: 1, geometry: null }]);
  const editor = await Teammate.join(owner, path);
  editor.edit('Unsaved', { op: 'update', layer: 'roads', id: 1, properties: { cost: 7 } });
  await editor.settle();
  editor.disconnect();
  const reads = [
    '',
    '/commits',
    '/sessions',
    '/layers/notes/features',
    '/layers/roads/features?geometry=wkt&version=1',
  ];
  const read = (user) => Promise.all(reads.map((address) => user.get(path + address)));
  const before = await read(owner);
  await source.stop();

  const [file, cut] = ['whole.metes', 'cut.metes'].map((name) => join(folder, name));
  await metes('backup', file, ...from);
  await writeFile(
    cut,
    gzipSync(
      gunzipSync(await readFile(file))
        .toString()
        .replace(/.*\n$/, ''),
    ),
  );
  await expect(metes('restore', cut, ...to)).rejects.toThrow('The backup is incomplete');
  await expect(metes('restore', cli, ...to)).rejects.toThrow('is no backup of Metes');
  await metes('restore', file, ...to);
  await expect(metes('restore', file, ...to)).rejects.toThrow('Restore into a new, empty one');

  const target = await ownSite(undefined, to);
  onTestFinished(() => target.stop());
  const user = new Client(target.url, owner.username, owner.token);
  expect(await read(user)).toEqual(before);
  expect((await user.post(`${path}/sessions/${owner.username}/save`)).commit).toBe(3);
  const save = (edit) => user.send('POST', `${path}/commits`, { edits: [edit] });
  expect((await save({ op: 'insert', layer: 'roads' })).body.results).toEqual([{ id: 2, version: 4 }]);
  expect((await save({ op: 'delete', layer: 'roads', id: 1 })).status).toBe(422);
}, 120_000);
