import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { EXPORT_FORMAT_IDS, EXPORT_FORMATS } from '@metes/api/export-formats';
import { formatClipboard, parseClipboard } from '@metes/edits/clipboard/clipboard-text';
import { pasteFeatures } from '@metes/edits/clipboard/paste';
import { inheritProperties } from '@metes/edits/inherit-properties';
import { formatWkt, moveVertex, withLayout } from '@metes/geometry';
import { draftId, readTyped, typedText } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { restoreBackup } from '../../backup/restore-backup.ts';
import { writeBackup } from '../../backup/write-backup.ts';
import { openDatabase } from '../../db/database.ts';
import { sendFile } from '../files.ts';
import { Teammate } from '../teammate.ts';
import { newDatabase, startTestServer } from '../test-server.ts';
import { createMatrix, differences } from './matrix.ts';

const FIRST_SEED = Number(process.env.METES_FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.METES_SEEDS ?? 1) }, (_, at) => FIRST_SEED + at);

const isGeometry = (name) => name === 'geometry';
/** Only a row of the same table can pass these on, as no edit names them. */
const isUnwritable = (name) => ['clock', 'list', 'picture'].includes(name);
const writable = ({ layer }) => layer.fields.filter(({ readOnly }) => !readOnly);
const split = (id) => ({
  op: 'tool',
  tool: 'splitFeatures',
  layer: 'lines',
  ids: [id],
  args: { blade: 'LINESTRING (25 -9, 25 9)' },
});

/** Through an edit session, as the page saves. */
async function saveInSession({ owner, path }, changes) {
  const user = await Teammate.join(owner, path);
  onTestFinished(() => user.disconnect());
  user.edit('Edit', ...changes.map((change, at) => ({ id: draftId(`row${at}`), ...change })));
  await user.settle();
  expect((await user.save()).body).toMatchObject({ commit: expect.any(Number) });
}

async function paste(matrix, text, withSources) {
  const clipping = parseClipboard(text, matrix.twin);
  const features = clipping.features.map((feature, at) =>
    withSources ? { ...feature, source: { layer: 'lines', id: at + 1 } } : feature,
  );
  const { changes, misfits } = pasteFeatures(
    { ...clipping, features },
    { layer: matrix.twin, transform: null, isDuplicate: () => false },
  );
  await saveInSession(matrix, changes);
  return misfits;
}

describe.each(SEEDS)('seed %i', (seed) => {
  test('the pieces of a split have every value, and merged again are the line that they were', async () => {
    const matrix = await createMatrix(seed);
    const { given, commit, stored } = matrix;
    const before = await stored();
    await commit(given.map(({ id }) => split(id)));
    expect(differences([...before, ...before], await stored(), isGeometry)).toEqual([]);
    await commit(given.map(({ id }) => ({ op: 'tool', tool: 'merge', layer: 'lines', ids: [id, id + given.length] })));
    expect(differences(before, await stored(), isGeometry)).toEqual([]);
    const lines = (await matrix.shown('lines')).map(({ geometry }) => geometry.replace(/ 25 0 [^,]+,/, ''));
    expect(lines).toEqual(given.map(({ geometry }) => formatWkt(geometry)));
  });

  test('a copy has every value, and so has a copy of that', async () => {
    const matrix = await createMatrix(seed);
    const before = await matrix.stored();
    const copy = (feature, id) => ({
      op: 'insert',
      layer: 'lines',
      geometry: feature.geometry,
      properties: inheritProperties(matrix.layer.fields, { feature, as: 'duplicate' }, feature.geometry),
      original: { layer: 'lines', id },
    });
    await saveInSession(matrix, [
      ...matrix.given.map((feature) => copy(feature, feature.id)),
      ...matrix.given.map((feature, at) => copy(feature, draftId(`row${at}`))),
    ]);
    expect(differences([...before, ...before, ...before], await matrix.stored())).toEqual([]);
  });

  test('a revert and a restore bring every value back', async () => {
    const matrix = await createMatrix(seed);
    const { given, commit, stored, owner, path } = matrix;
    const before = await stored();
    const emptied = {
      geometry: null,
      properties: Object.fromEntries(writable(matrix).map(({ name }) => [name, null])),
    };
    for (const change of [{ op: 'update', ...emptied }, { op: 'delete' }]) {
      const saved = await commit(given.map(({ id }) => ({ ...change, layer: 'lines', id })));
      await owner.post(`${path}/commits/${saved.commit}/revert`);
      expect(differences(before, await stored())).toEqual([]);
    }
    await commit(given.map(({ id }) => ({ op: 'update', layer: 'lines', id, ...emptied })));
    for (const { id } of given) await owner.post(`${path}/layers/lines/features/${id}/restore`, { version: 0 });
    expect(differences(before, await stored())).toEqual([]);
  });

  test('moving a vertex in a session leaves all else as it is', async () => {
    const matrix = await createMatrix(seed);
    const before = await matrix.stored();
    const moved = matrix.given.map(({ geometry }) => moveVertex(geometry, 1, [1, 1]));
    await saveInSession(
      matrix,
      matrix.given.map(({ id }, at) => ({ op: 'update', layer: 'lines', id, geometry: moved[at] })),
    );
    expect(differences(before, await matrix.stored(), isGeometry)).toEqual([]);
    expect((await matrix.shown('lines')).map(({ geometry }) => geometry)).toEqual(moved.map(formatWkt));
  });

  test('a filter finds each value as it is shown', async () => {
    const { given, layer, owner, path } = await createMatrix(seed);
    for (const { id, properties } of given) {
      for (const { name: field } of layer.fields) {
        const filter = { field, op: 'equals', value: properties[field] };
        const { ids } = await owner.post(`${path}/layers/lines/features/ids`, { filter });
        expect(ids, JSON.stringify(filter)).toContain(id);
      }
    }
  });

  test('what the API or OGC reads changes nothing when it is written back', async () => {
    const matrix = await createMatrix(seed);
    const { owner, path, id: project } = matrix;
    const before = await matrix.stored();
    const edits = (await matrix.features('lines')).map(({ id, geometry, properties }) => {
      const own = Object.fromEntries(writable(matrix).map(({ name }) => [name, properties[name]]));
      return { op: 'update', layer: 'lines', id, geometry, properties: own };
    });
    await owner.post(`${path}/commits`, { edits });
    expect(differences(before, await matrix.stored())).toEqual([]);
    const items = `/ogc/${project}/collections/lines/items`;
    for (const item of (await owner.get(items)).features) await owner.put(`${items}/${item.id}`, item);
    expect(differences(before, await matrix.stored())).toEqual([]);
  });

  test('the API takes each value as new, or names it', async () => {
    const matrix = await createMatrix(seed);
    const before = await matrix.shown('lines');
    const edits = before.map(({ geometry, ...values }) => {
      const properties = Object.fromEntries(writable(matrix).map(({ name }) => [name, values[name]]));
      return { op: 'insert', layer: 'twin', geometry, properties };
    });
    const { errors } = await matrix.save(edits, { dryRun: true });
    for (const { edit, field } of errors) edits[edit].properties[field] = null;
    await matrix.commit(edits);
    const isNamed = (name, row) =>
      isUnwritable(name) || errors.some(({ edit, field }) => edit === row && field === name);
    expect(differences(before, await matrix.shown('twin'), isNamed)).toEqual([]);
    expect([...new Set(errors.map(({ field }) => field))].sort()).toEqual(['no_day', 'no_instant', 'no_number']);
  });

  test('an input gives back the value that it shows, left alone or typed anew', async () => {
    const matrix = await createMatrix(seed);
    const read = (isRetyped) =>
      matrix.given.map(({ properties }) =>
        Object.fromEntries(
          writable(matrix).map((field) => {
            const value = properties[field.name];
            const checked = readTyped(field, typedText(field, value), isRetyped ? null : value);
            // A refusal names the value, and an input that nobody types into is empty.
            return [field.name, isRetyped && (isRefusal(checked) || value === '') ? value : checked.value];
          }),
        ),
      );
    const before = matrix.given.map(({ properties }) => properties);
    expect(differences(before, read(false), isUnwritable)).toEqual([]);
    expect(differences(before, read(true), isUnwritable)).toEqual([]);
  });

  test('the clipboard of this browser loses no value that an edit can write', async () => {
    const matrix = await createMatrix(seed);
    await paste(matrix, formatClipboard(matrix.layer, matrix.given), true);
    expect(differences(await matrix.stored(), await matrix.stored('twin'), isUnwritable)).toEqual([]);
  });

  test("the clipboard's text for QGIS reads back the same, or names the value", async () => {
    const matrix = await createMatrix(seed);
    const misfits = await paste(matrix, formatClipboard(matrix.layer, matrix.given, '\t'), false);
    const isNamed = (name) => isUnwritable(name) || misfits.includes(name);
    expect(differences(await matrix.shown('lines'), await matrix.shown('twin'), isNamed)).toEqual([]);
    expect(misfits.sort()).toEqual(['no_day', 'no_instant', 'no_number']);
  });

  test.each(EXPORT_FORMAT_IDS)('an export as %s reads back the same, or names the value', async (format) => {
    const matrix = await createMatrix(seed);
    const { owner, path } = matrix;
    const headers = { authorization: `Bearer ${owner.token}` };
    const response = await fetch(`${owner.url}${path}/layers/lines/export?format=${format}`, { headers });
    const bytes = Buffer.from(await response.arrayBuffer());
    const filename = `lines.${EXPORT_FORMATS[format].extension}`;
    const [{ source }] = (await sendFile(matrix, filename, bytes, {}, 'imports/preview')).body.layers;
    // A date that no field takes as new refuses the file, and is named.
    const fields = ['no_day', 'no_instant'].map((name) => ({ source: name, skip: true }));
    const layers = JSON.stringify([{ source, layer: 'twin', crs: 'EPSG:4326', fields }]);
    const { body } = await sendFile(matrix, filename, bytes, { layers });
    expect(body.detail).toBeUndefined();
    const warnings = [...JSON.parse(response.headers.get('metes-warnings')), ...body.warnings];
    const told = warnings
      .filter(({ code }) => code !== 'types_lost')
      .map(({ detail }) => detail)
      .join();
    const isNamed = (name) =>
      isUnwritable(name) || told.includes(`"${name}"`) || fields.some(({ source }) => source === name);
    const lacksM = warnings.some(({ code }) => code === 'm_lost');
    const before = (await matrix.shown('lines')).map((row, at) => {
      const { geometry } = matrix.given[at];
      return { ...row, geometry: formatWkt(lacksM ? withLayout(withLayout(geometry, 'XYZ'), 'XYZM') : geometry) };
    });
    expect(differences(before, await matrix.shown('twin'), isNamed)).toEqual([]);
  });
});

test(
  'a backup brings every value back',
  async () => {
    const source = await startTestServer();
    onTestFinished(() => source.close());
    const matrices = [];
    for (const seed of SEEDS) matrices.push(await createMatrix(seed, source));
    // A backup leaves attached tables to their owners, so the rows go into layers of Metes's own.
    const tables = [];
    for (const { layer, owner, path, run } of matrices) {
      const fields = layer.fields.map(({ name, type }) => ({ name, type }));
      const { table } = await owner.post(`${path}/layers`, {
        id: 'own',
        geometryType: 'LINESTRING ZM',
        crs: 'EPSG:4326',
        fields,
      });
      const columns = [...fields.map(({ name }) => `"${name}"`), 'geom'];
      await run(`insert into ${table} (${columns}) select ${columns} from @lines`);
      tables.push(table);
    }
    const dump = ({ services }) =>
      Promise.all(
        tables.map(
          async (table) => (await sql.raw(`select t::text from ${table} t order by id`).execute(services.db)).rows,
        ),
      );
    const stream = new PassThrough();
    const [, bytes] = await Promise.all([writeBackup(source.services.db, stream), buffer(stream)]);
    const database = await newDatabase();
    const { db, close } = await openDatabase(database);
    onTestFinished(close);
    await restoreBackup(db, Readable.from(bytes));
    expect(await dump({ services: { db } })).toEqual(await dump(source));
  },
  60_000 * SEEDS.length,
);
