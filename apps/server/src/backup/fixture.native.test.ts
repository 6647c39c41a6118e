import { createReadStream } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '../db/database.ts';
import { startServer } from '../http/server.ts';
import { signIn } from '../testing/client.ts';
import { Teammate } from '../testing/teammate.ts';
import { newDatabase, PASSWORD } from '../testing/test-server.ts';
import { restoreBackup } from './restore-backup.ts';

const PATH = '/api/projects/survey';

// The file must never be made anew: restoring it runs every later migration over what the first release stored.
it('opens a project that the first release stored, with its history, notices and an open edit session', async () => {
  const database = await newDatabase();
  const { db, close } = await openDatabase(database);
  await restoreBackup(db, createReadStream(new URL('./first-release.metes', import.meta.url))).finally(close);
  const server = await startServer({ host: '127.0.0.1', port: 0, database });
  onTestFinished(() => server.close());
  const user = await signIn(server.url, 'surveyor', PASSWORD);
  const read = async (layer, query = '') => {
    const { features } = await user.get(`${PATH}/layers/${layer}/features?geometry=wkt${query}`);
    return features.map(({ id, version, geometry, properties }) => [id, version, geometry, properties]);
  };

  expect(await user.get(PATH)).toMatchObject({
    role: 'editor',
    settings: { view: { center: [5, 5] } },
    layers: [
      { id: 'roads', fields: [{ references: 'parcels' }] },
      { transactionGroup: 'Cadastre', style: { labelField: 'name' } },
    ],
  });
  const curve =
    'COMPOUNDCURVE ZM ((0.1 0.30000000000000004 1 2, 5 0 1 2), CIRCULARSTRING ZM (5 0 1 2, 6 1 3 4, 7 0 5 6))';
  expect(await read('roads')).toEqual([[1, 1, curve, { parcel: 1 }]]);
  expect((await read('parcels', '&version=1')).map(([, , , { name }]) => name)).toEqual(['A', 'Gone']);
  const { commits } = await user.get(`${PATH}/commits`);
  expect(commits.map(({ author, message }) => `${author}: ${message}`)).toEqual([
    'admin: Begin',
    'surveyor: Tidy',
    'admin: Overwrite',
  ]);
  expect((await user.get(`${PATH}/notices`)).notices).toMatchObject([
    { conflict: { theirs: 'Overwritten', mine: 'B' } },
  ]);

  const editor = await Teammate.join(user, PATH);
  editor.disconnect();
  expect(editor.session.edits().map(({ label }) => label)).toEqual(['Move a vertex', 'Add']);
  expect(editor.session.nextRedo().label).toBe('Undone');
  await editor.save({ onConflict: 'reject' });
  expect(await read('parcels')).toEqual([
    [1, 4, 'POLYGON ((0 0, 12 0, 10 10, 0 10, 0 0))', { name: 'B', Größe: '0.1234567890123456789012' }],
    [3, 4, 'POLYGON ((20 0, 30 0, 30 10, 20 0))', { name: 'C', Größe: null }],
  ]);
});
