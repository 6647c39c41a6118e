import { formatWkt } from '@metes/geometry';
import { expect, test } from 'vitest';
import { coverageFaults } from '../testing/block.ts';
import { areas, drive, EAST_SQUARE, layerOf, SQUARE } from '../testing/drive.ts';

const LOOSE = 'POLYGON ((10.2 0.1, 20 0, 20 10, 10 10, 10.2 0.1))';
const shapesOf = (user) => user.features().map(({ geometry }) => geometry);
const withOptions = (layers, toolOptions, scene) =>
  drive(layers, scene).step(({ settings }) => settings.setDigitizing({ toolOptions }));

test('twenty lots with corners 20 cm apart are closed by one command, also those that are not loaded', async () => {
  const unloaded = Array.from({ length: 20 }, (_, at) => {
    const x = (at % 5) * 20.2;
    const y = Math.floor(at / 5) * 20.2;
    return `POLYGON ((${x} ${y}, ${x + 20} ${y}, ${x + 20} ${y + 20}, ${x} ${y + 20}, ${x} ${y}))`;
  });
  const user = drive({ a: { geometryType: 'POLYGON', unloaded } });
  await user.run('process-clean-coverage');
  expect(user.edits()).toEqual(['Clean coverage (19 features)']);
  expect(coverageFaults(shapesOf(user), 0.01)).toEqual([]);
  expect(areas(user).reduce((sum, each) => sum + each)).toBeCloseTo(100.8 * 80.6, 5);
});

test('the preview shows the corner that moves, and its edges', async () => {
  const user = drive({ a: layerOf('POLYGON', SQUARE, LOOSE) });
  let shown = new Set();
  user.host.answers.push(({ preview }) => {
    shown = new Set(preview().map(formatWkt));
    return null;
  });
  await user.run('process-clean-coverage');
  expect([...shown]).toEqual(['MULTILINESTRING ((10 0, 20 0), (10 10, 10 0))', 'POINT (10 0)']);
  expect(user.edits()).toEqual([]);
});

test('a clean coverage says so', async () => {
  const user = drive({ a: layerOf('POLYGON', SQUARE, EAST_SQUARE) });
  await user.run('process-clean-coverage');
  expect(user.edits()).toEqual([]);
  expect(user.host.notices).toEqual([expect.stringContaining('No gap, crack or overlap')]);
});

test('in degrees the tolerance is metres, and corners become the same bits', async () => {
  const west = 'POLYGON ((9.1 51.1, 9.1003 51.1, 9.1003 51.1003, 9.1 51.1))';
  const east = 'POLYGON ((9.100302 51.1, 9.1006 51.1, 9.1003 51.100301, 9.100302 51.1))';
  const user = drive({ a: { ...layerOf('POLYGON', west, east), crs: 'EPSG:4326' } }, { mapCrs: 'EPSG:3857' });
  await user.run('process-clean-coverage');
  expect(user.wkt()).toEqual([west, 'POLYGON ((9.1003 51.1, 9.1006 51.1, 9.1003 51.1003, 9.1003 51.1))']);
});

test('polygons that are snapped to their own layer do not overlap', async () => {
  const lots = layerOf(
    'POLYGON',
    'POLYGON ((0 0, 20 0, 20 20, 0 20, 0 0))',
    'POLYGON ((19.8 0.1, 40 0, 40 20, 20.2 20.1, 19.8 0.1))',
    'POLYGON ((0 19.8, 20.1 19.7, 20 40, 0 40, 0 19.8))',
  );
  const user = withOptions({ a: lots }, { 'snap-to-tolerance': 1 });
  await user.run('process-snap-to-layer');
  expect(coverageFaults(shapesOf(user), 0.01)).toEqual([]);
  expect(areas(user)).toEqual([400, 400, 400]);
});
